"""The hub's tab of Settings."""

from formular.store import components, outbox
from formular.text import _, join
from formular.ui.common.context import Context, Page
from formular.ui.common.dialogs import Values, ask_approved
from formular.ui.common.i18n import say, tr
from formular.ui.common.tables import Column, Table
from formular.ui.common.widgets import button, column, holder, label, notice, row
from formular.ui.hub.badge import HubBadge
from formular.workshop import link as links
from formular.workshop import people
from formular.workshop.link import Aside
from formular.workshop.link_reminders import reminders
from formular.workshop.people import Approval


class HubPage(Page):
    def __init__(self, context: Context) -> None:
        super().__init__(context)
        badge = context.window.findChild(HubBadge)
        assert badge
        self._badge = badge
        badge.turned.connect(self.refresh)
        self.facts = label(wrap=True)
        self.state, self.cautions = notice(), notice()
        self.join = button("", self._join, "primary")
        self.now = button(tr("Exchange now"), badge.hurry)
        self.leave = button(tr("Leave the hub…"), self._leave)
        columns: list[Column[Aside]] = [
            Column(tr("Date"), lambda each: each.day, 110),
            Column(tr("hub|Row"), lambda each: each.seq, 90),
            Column(tr("hub|Account"), lambda each: each.account, 150),
            Column(tr("Reason"), lambda each: each.reason),
        ]
        self.table = Table(context, columns, opened=self._open, wrap=True)
        self._aside = holder(
            column(label(tr("Entries that could not be taken in"), "heading"), (self.table, 1))
        )
        self.setLayout(
            column(
                label(tr("Several workstations"), "heading"),
                self.state,
                self.facts,
                self.cautions,
                row(self.join, self.now, self.leave, 1),
                (self._aside, 100),
                1,
                spacing=12,
            )
        )

    def refresh(self) -> None:
        link = links.link_of(self.depot)
        self.join.setText(tr("Change the connection…") if link else tr("Join the depot's hub…"))
        self.now.setVisible(bool(link))
        self.leave.setVisible(bool(link))
        self._aside.setVisible(bool(link and link.aside))
        self.table.show_rows(link.aside if link else (), keep_place=True)
        if link:
            self._show(link)
            return
        self.state.tell("")
        self.cautions.tell("")
        self.facts.setText(
            tr(
                "This workstation works alone. Through a hub, which is a PostgreSQL database on the "
                "depot's network, what is signed at one post is at once ready at the next. Each post goes on "
                "working when the hub is down. The administrator's guide (F1) says how to set one up."
            )
        )

    def _show(self, link: links.Link) -> None:
        if link.trouble:
            self.state.tell(join([link.trouble, _("Work goes on, and is sent later.")], " "), "fail")
        elif self._badge.in_touch:
            self.state.tell(tr("In step with the other workstations."), "pass")
        else:
            self.state.tell(tr("Catching up…"), "warn")
        facts = [
            _("Address: {hub}", hub=link.name),
            _("Last caught up: {moment}", moment=self._badge.caught_up or "—"),
            _("Entries to send: {count}.", count=outbox.count(self.depot.db)),
            _("The line is encrypted (TLS).") if link.encrypted else "",
        ]
        self.facts.setText(say(join(facts, "\n")))
        cautions = [
            _("The server offers no TLS, so the records cross the network unencrypted.")
            if link.hub and not link.encrypted
            else "",
            _(
                "This account can alter the hub. Give the workstation one of its own, "
                "which can only read and append."
            )
            if link.overpowered
            else "",
            *(each.text for each in reminders(self.depot) if each.opens == ("hub",) and not link.trouble),
        ]
        self.cautions.tell(join(cautions, "\n"), "warn")

    def _open(self, aside: Aside) -> None:
        if components.get(self.depot.db, aside.subject):
            self.context.go("component", aside.subject)

    def _join(self) -> None:
        from formular.ui.hub.joining import JoinDialog

        dialog = JoinDialog(self.context.window, self.depot)
        dialog.accepted.connect(self._badge.hurry)
        dialog.accepted.connect(self.context.changed)
        dialog.open()

    def _leave(self) -> None:
        from formular.exchange.hub import membership

        def leave(_values: Values, approval: Approval) -> None:
            self._badge.stop()
            membership.leave(self.depot, approval)

        words = _(
            "This workstation keeps all its data and works alone. "
            "Entries that the others will not get: {count}.",
            count=outbox.count(self.depot.db),
        )
        ask_approved(
            self.context, tr("Leave the hub"), [], people.MANAGERS, leave, verb=tr("hub|Leave"), text=words
        )
