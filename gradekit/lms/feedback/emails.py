"""A draft email for each student, which a mail program opens unsent."""

import re
from collections import Counter
from collections.abc import Sequence
from email.headerregistry import Address
from email.message import EmailMessage
from email.policy import SMTP
from pathlib import Path

from gradekit.errors import Missing, Notice, printable, some_of
from gradekit.exams.key.model import Student
from gradekit.language.messages import _

_ADDRESS = re.compile(r"[\w!#$%&'*+/=?^`{|}~-]+(\.[\w!#$%&'*+/=?^`{|}~-]+)*@[\w-]+(\.[\w-]+)+", re.ASCII)
_MOST_NAMED = 20


def addressed(students: Sequence[Student], graded: Sequence[Student]) -> tuple[list[Student], list[Notice]]:
    """Return the `graded` students whose email address is theirs alone, and a warning about the rest."""
    counts = Counter(student.email.casefold() for student in set(students))
    own = [s for s in graded if _ADDRESS.fullmatch(s.email) and counts[s.email.casefold()] == 1]
    if not own:
        raise Missing("no graded student has an email address. Build again with a class list that has them.")
    left = sorted(set(graded) - set(own), key=graded.index)
    cause = f"there is no email for {some_of(left, _MOST_NAMED)}: the class list has no address of their own."
    return own, [Notice("no_address", cause)] if left else []


def subject_of(title: str) -> str:
    return printable(str(_("Feedback on {title}", title=title)))


def draft_for(student: Student, title: str, attachment: Path) -> bytes:
    """The text gives no mark, since a mail program shows its first lines to whoever is near."""
    message, name = EmailMessage(SMTP), printable(student.name)
    message["To"] = Address(name, *student.email.split("@"))
    message["Subject"] = subject_of(title)
    message["X-Unsent"] = "1"
    words = _("Your feedback on {title} is attached.", title=title)
    message.set_content(f"{name or student.id},\n\n{words}\n")
    kind, subtype = ("application", "pdf") if attachment.suffix == ".pdf" else ("text", "html")
    message.add_attachment(attachment.read_bytes(), kind, subtype, filename=attachment.name)
    return message.as_bytes()
