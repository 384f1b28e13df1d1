"""How the app words each `mend` that a notice or an error may name. One that it lacks needs no words here."""

_NAME_COLUMNS = "On the Answers page, choose “Correct the columns” beside the file"

ADVICE = {
    "answer_boxes": "Or choose “Answer boxes only”.",
    "as_gradebook": "To fill it in, drop it on the Results page.",
    "bring_in": "Drop it on the Answers page, or its marks will be missing from the results.",
    "changed_elsewhere": "Load the page again to see it.",
    "changed_on_disk": "Load the page again to take that version, or save yours over it.",
    "choose_column": "To fill in {titles}, drop the gradebook in again and choose that.",
    "column_by_number": "Choose one above the preview.",
    "copy_exam": "For a new term, copy the exam on the first screen, which gives other beams.",
    "column_form": "Write a line such as Response 3=1a.",
    "fewer_problems": "Ask for {count}.",
    "fewer_variants": "Ask for {count} variants.",
    "force_drawing": "Or choose “Apply the changes”.",
    "force_marking": "Or choose “Apply the changes”.",
    "give_answers": "Bring some in on the Answers page.",
    "give_maximum": "For another maximum, drop the gradebook in again and give that under “Maximum”.",
    "grade_applies_rules": "Grading the downloaded answers here applies all your rules.",
    "grade_here": "Grade the downloaded answers here.",
    "ignore_column": _NAME_COLUMNS + ", and leave one of them unread.",
    "make_again": "Make it again on the Results page, and replace any copy that you have sent out.",
    "name_id_column": _NAME_COLUMNS + ", and say which has the IDs.",
    "name_or_drop": _NAME_COLUMNS + ", and say which has {part}; or drop the part in the rules.",
    "name_parts": _NAME_COLUMNS + ", and say which part each has.",
    "name_problems": "If they answered their own printed sheets: "
    + _NAME_COLUMNS
    + ", and say which problem each has.",
    "name_roster_columns": "Or say what each column holds, here.",
    "name_sheet_column": _NAME_COLUMNS + ", and say which has the codes.",
    "name_unused": "If that is wrong: " + _NAME_COLUMNS + ".",
    "name_who_column": _NAME_COLUMNS + ", and say which has the IDs.",
    "other_engine": "Or choose {engine} as the typesetter.",
    "print_again": "Build again to make them.",
    "print_to_scan": "Building again writes it, with the typesetter that made the sheets.",
    "roster_or_copies": "Drop in a class list, or ask for some unnamed sheets.",
    "see_ids": "The IDs are listed under “Class and print”.",
    "see_origins": "The student's page shows both.",
    "try_typst": "Try Typst as the typesetter.",
    "withdraw": "You can withdraw them under “Class”.",
    "use_typst": "Or choose Typst as the typesetter.",
}
