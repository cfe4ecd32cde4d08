from formular.cli import main

raise SystemExit(main())
