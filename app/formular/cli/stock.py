"""`stock`: the wheelsets that are under no wagon."""

from pathlib import Path

from formular.cli.call import DONE, Call, Commands, add_command
from formular.text import join


def register(commands: Commands) -> None:
    parser = add_command(commands, "stock", stock, "count the wheelsets in stock by owner, type and rim")
    parser.add_argument("--out", type=Path, metavar="FILE", help="also write it as .pdf, .xlsx or .csv")


def stock(call: Call) -> int:
    from formular.workshop.wagons.stock import SHELVES, items, tally

    out = call.arguments.out
    with call.depot() as depot:
        tallies = tally(items(depot))
        if out:
            from formular.documents.settings import document_language
            from formular.documents.wagon.stock import stock_pdf, write_stock
            from formular.workshop.files import write_file

            language = call.arguments.lang or document_language(depot)
            if out.suffix.lower() == ".pdf":
                write_file(out, stock_pdf(tallies, depot.shop, language, depot.today()))
            else:
                write_stock(out, tallies, language)
    listed = [
        {"owner": sort.owner, "axle_type": sort.axle_type, "rim_from_mm": sort.rim_from}
        | {shelf: counts[shelf] for shelf in SHELVES}
        for sort, counts in tallies
    ]
    lines = (
        join(
            [sort.owner or "—", sort.axle_type or "—", sort.rims]
            + [join([name, counts[shelf]], ": ") for shelf, name in SHELVES.items()],
            "\t",
        )
        for sort, counts in tallies
    )
    call.answer({"items": listed}, lines)
    return DONE
