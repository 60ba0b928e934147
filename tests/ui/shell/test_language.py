"""The Language menu."""

from PySide6.QtCore import QLocale, QTranslator
from PySide6.QtWidgets import QMessageBox

from tropigui.support import translation
from tropigui.ui.document.fields import decimal_mark, title
from tropigui.ui.runtime.language import apply_language


def test_the_chosen_language_holds_from_the_next_start(window, qapp):
    assert window.named["language-"].isChecked()
    assert window.named["language-ru"].text() == "Русский"
    window.named["language-ru"].trigger()
    assert "next started" in window.findChild(QMessageBox).text()
    assert title("lag") == "Lag"
    before = QLocale()
    try:
        apply_language(qapp)
        assert (title("lag"), decimal_mark()) == ("Запаздывание", ",")
        assert qapp.translate("QPlatformTheme", "Cancel") == "Отмена"
    finally:
        translation.use_language([])
        QLocale.setDefault(before)
        for translator in qapp.findChildren(QTranslator):
            qapp.removeTranslator(translator)
