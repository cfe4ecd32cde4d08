"""Judges a press-fit diagram."""

from formular.rules.working import Working
from formular.standards.wheelset.press_fit import by_gost, by_rd
from formular.standards.wheelset.press_fit.inputs import Inputs
from formular.standards.wheelset.press_fit.pressings import past_of, prefill
from formular.standards.wheelset.press_fit.recorder_file import read_record

__all__ = ["prefill", "run"]


def run(inputs: Inputs, working: Working) -> None:
    past = past_of(inputs)
    working.results |= {"repress": past.repress, "represses": past.represses}
    judge = by_rd.judge if inputs.document == "rd" else by_gost.judge
    judge(inputs, read_record(inputs), past, working)
