"""The list of a wagon's parts, and the stock on paper and in a spreadsheet."""

import json

from formular.cli import main
from formular.documents.wagon import parts_list
from formular.exchange.tables.reading import read_source
from formular.workshop.inspections import signing
from formular.workshop.ledger import history
from formular.workshop.ledger.entries import Mounted
from formular.workshop.parts import passports, servicing
from formular.workshop.wagons import mounting
from tests.documents.reading import lacking, pages, scanned
from tests.support.depot import approval
from tests.support.wagons import NUMBERS


def test_eight_axles_and_all_their_springs_keep_to_one_page(yard):
    depot, code = yard.depot, yard.ready(bogie_model="18-101", axles=8, owner="<b>Ромашка</b> & Co")
    for serial in range(56):
        spring = passports.register(depot, "spring", {"number": f"П-{1000 + serial}"})
        history.write(depot, spring.code, Mounted(place=NUMBERS[0], position=str(serial + 1)))
    record = yard.release(code)
    numbers = [each.number for each in yard.load(code).parts]
    mounting.remove(depot, yard.load(code).axles[0][0].code, NUMBERS[0])
    for language in ("ru", "en"):
        pdf = parts_list.released_pdf(signing.protocol(depot, record.id), language)
        assert (len(pages(pdf)), scanned(pdf)) == (1, [record.id])
        assert (
            lacking(pdf, record.number, "Приёмщик", "<b>Ромашка</b>", "900 / 900", "22.1.4.3", *numbers) == []
        )
    servicing.annul(depot, record.id, "Mistake", approval(depot))
    assert lacking(parts_list.released_pdf(signing.protocol(depot, record.id), "en"), "ANNULLED") == []


def test_the_list_of_an_unreleased_wagon_says_so(yard):
    pdf = parts_list.standing_pdf(yard.load(yard.ready()), yard.depot.shop, "en")
    assert lacking(pdf, "not a release", "0060-55804-18") == []


def test_the_stock_command_answers_prints_and_exports(yard, tmp_path, capsys):
    for rim in (41, 44):
        yard.repaired(rim=rim, passport={"owner": "=Owner"})
    call = ["--db", str(yard.depot.path), "--lang", "en", "stock", "--json", "--out"]
    for name in ("stock.pdf", "stock.xlsx"):
        assert main([*call, str(tmp_path / name)]) == 0
        assert json.loads(capsys.readouterr().out)["items"] == [
            {
                "owner": "=Owner",
                "axle_type": "РУ1Ш",
                "rim_from_mm": 40,
                "fit": 2,
                "awaiting_repair": 0,
                "scrapped": 0,
            }
        ]
    assert lacking((tmp_path / "stock.pdf").read_bytes(), "=Owner РУ1Ш 40–44.9 2", "In all 2 0 0 2") == []
    assert read_source(tmp_path / "stock.xlsx").table.rows == (
        ("=Owner", "РУ1Ш", "40–44.9", "2", "0", "0", "2"),
    )
    assert main([*call, str(tmp_path / "stock.doc")]) == 2
