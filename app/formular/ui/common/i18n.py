"""The window's language. Qt's default locale holds it, so Qt's own dialogs agree."""

from functools import cache

from PySide6.QtCore import QCoreApplication, QLibraryInfo, QLocale, QTranslator

from formular.text import Language, _, spell

LANGUAGE_NAMES: dict[Language, str] = {"ru": "Русский", "en": "English"}


@cache
def language() -> Language:
    return "ru" if QLocale().language() == QLocale.Language.Russian else "en"


def set_language(chosen: Language) -> None:
    """For widgets made from now on."""
    QLocale.setDefault(QLocale("ru_RU" if chosen == "ru" else "en_GB"))
    language.cache_clear()
    if application := QCoreApplication.instance():
        translator = application.findChild(QTranslator) or QTranslator(application)
        application.removeTranslator(translator)
        if translator.load(f"qtbase_{chosen}", QLibraryInfo.path(QLibraryInfo.LibraryPath.TranslationsPath)):
            application.installTranslator(translator)


def say(value: object) -> str:
    """A Text, a number or a date in the window's language."""
    return spell(value, language())


def tr(message: str, /, **values: object) -> str:
    return say(_(message, **values))
