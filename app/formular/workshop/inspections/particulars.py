"""What a protocol says beside the readings (GOST 33669 5.7.3–5.7.5 and form Д.1), for every kind."""

from formular.rules.fields import Field
from formular.text import _

PARTICULARS = (
    Field(key="customer", title=_("Customer and address"), kind="text"),
    Field(key="maker_address", title=_("Maker's address, if not in the passport"), kind="text"),
    Field(key="basis", title=_("Grounds or programme of the test"), kind="text"),
    Field(key="received_on", title=_("Date of receipt"), kind="date"),
    Field(key="sampling", title=_("How the sample was taken"), kind="text"),
    Field(key="sampled_on", title=_("Date of sampling"), kind="date"),
    Field(key="sampled_at", title=_("Place and conditions of sampling"), kind="text"),
    Field(key="place", title=_("Place, if not the shop"), kind="text"),
    Field(key="conditions", title=_("Conditions (temperature, humidity)"), kind="text"),
    Field(key="deviations", title=_("Departures from the method"), kind="text"),
    Field(key="remarks", title=_("Remarks"), kind="text"),
)
