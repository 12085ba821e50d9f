"""The kinds of file that a report comes in."""

from components.report import browser

DOCUMENTS = ("html", "pdf", "docx")
FORMS = (*DOCUMENTS, "xlsx", "csv")
NEED_BROWSER = ("pdf", "docx")


def check_form(form: str) -> None:
    """Refuse, before any work is done, a form that this machine cannot make."""
    if form in NEED_BROWSER:
        browser.require_browser()


def document_file(page: str, form: str, *, letter: bool = False) -> bytes:
    """PDF and Word are on A4 or `letter`; the HTML leaves the paper to the print dialog."""
    if form == "html":
        return page.encode(errors="replace")
    if form == "pdf":
        paper = f"<style>@page {{ size: {'letter' if letter else 'A4'}; }}</style>"
        return browser.printed(page.replace("</style>", f"</style>{paper}", 1))
    from components.report.word import word_file

    return word_file(browser.drawn(page.replace("<html", "<html data-png", 1)), letter=letter)
