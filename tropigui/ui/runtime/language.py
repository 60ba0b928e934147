"""The window's language: the one chosen in the menu, or else the system's."""

from PySide6.QtCore import QCoreApplication, QLibraryInfo, QLocale, QSettings, QTranslator

from tropigui.support import translation

AS_THE_SYSTEM = ""
_KEY = "window/language"


def saved_language() -> str:
    code = str(QSettings().value(_KEY, AS_THE_SYSTEM))
    return code if code in translation.languages() else AS_THE_SYSTEM


def save_language(code: str) -> None:
    """Remember a language for the next start."""
    QSettings().setValue(_KEY, code)


def native_name(code: str) -> str:
    return "English" if code == "en" else QLocale(code).nativeLanguageName().capitalize()


def apply_language(application: QCoreApplication) -> None:
    """Set the language of our texts and of Qt's own dialogs, and the notation of numbers.

    English is what any region falls back on, so it leaves the region's notation as it is.
    """
    code = translation.use_language([saved_language(), *QLocale().uiLanguages()])
    if code != "en":
        # The system's locale can name this language and still have another's numbers.
        QLocale.setDefault(QLocale(QLocale(code).language(), QLocale().territory()))
        translator = QTranslator(application)
        folder = QLibraryInfo.path(QLibraryInfo.LibraryPath.TranslationsPath)
        if translator.load(f"qtbase_{code}", folder):
            application.installTranslator(translator)
    translation.use_decimal_mark("," if QLocale().decimalPoint() == "," else ".")
