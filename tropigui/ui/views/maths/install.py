"""The Maths view's place in a window. Its modules are loaded when it is first shown."""

from PySide6.QtWidgets import QWidget

from tropigui.support.translation import tr
from tropigui.ui.views.host import View, ViewHost


def install(host: ViewHost) -> None:
    def page() -> QWidget:
        from tropigui.ui.views.maths.view import MathsView

        view = MathsView(host.document)
        view.links_requested.connect(host.show_links)
        return view

    host.add_view(View("maths", tr("Maths"), whole_page=page))
