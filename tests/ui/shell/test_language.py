"""The Language menu."""

from PySide6.QtCore import QLocale, QTranslator
from PySide6.QtWidgets import QFileDialog, QLabel, QMessageBox

from tests.ui.support import dialog
from tropigui.support import translation
from tropigui.ui.document.fields import decimal_mark, title
from tropigui.ui.runtime.language import apply_language


def test_the_chosen_language_holds_from_the_next_start(qtbot, window, qapp):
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
        window.findChild(QMessageBox).accept()
        window.files.open()
        chooser = dialog(qtbot, window, QFileDialog)
        labels = [label.text() for label in chooser.findChildren(QLabel)]
        chooser.reject()
        assert len(labels) == 3 and not any(text.isascii() for text in labels)
    finally:
        translation.use_language([])
        QLocale.setDefault(before)
        for translator in qapp.findChildren(QTranslator):
            qapp.removeTranslator(translator)
