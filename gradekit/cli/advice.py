"""How the command line words each `mend` that a notice or an error may name."""

ADVICE = {
    "bring_in": "Give it again, with the other answer files, or leave it out with `gradekit sources`.",
    "grade_folder": "To grade all that the folder holds, give no files.",
    "changed_elsewhere": "Run this again.",
    "give_answers": "Name a file of them, as in `gradekit grade DIR responses.csv`.",
    "results_alone": "Leave out --pdf to get the results alone.",
    "fewer_variants": "Use --variants {count}.",
    "answer_boxes": "Or use --answers-only.",
    "grade_applies_rules": "`gradekit grade` on the downloaded answers applies all your rules.",
    "grade_here": "Use `gradekit grade` on the downloaded answers.",
    "new_catalogue": "`gradekit catalogue CODE` writes one to fill in.",
    "copy_layout": "`gradekit layout DIR` copies the newest layouts, for you to make your changes in.",
    "roster_column_form": 'Write --column "Student number=id".',
    "name_roster_columns": 'Or name them, as in --column "1=id" --column "2=name".',
    "another_demo": "Name another folder, as in `gradekit demo my-demo`.",
    "upgrade_or_move": "Upgrade it, or choose another --out.",
    "make_again": (
        "Grade with the option that made it, such as --feedback, and replace any copy that you have sent out."
    ),
    "name_or_drop": 'Name the column with --column "HEADER={part}", or drop the part in the rules.',
    "rename_or_move": "Rename it, or choose another --out.",
    "another_folder": "Choose another --out.",
    "print_again": "`gradekit print` makes them again.",
    "print_to_scan": "`gradekit print` writes it again, if you use the engine that made the sheets.",
    "another_port": "Choose another --port, or leave it out.",
    "writable_folder": "Choose another with --out.",
    "built_folder": "Give the folder that `gradekit build` wrote.",
    "roster_or_copies": "Give a roster, or --copies.",
    "build_first": "Build without --reroll first.",
    "see_templates": "See `gradekit templates list`.",
    "fewer_problems": "Use --count {count}, or name more templates.",
    "ask_for_less": "Ask for less, or see `gradekit templates list`.",
    "start_exam": "`gradekit init DIR` writes one.",
    "column_by_number": "Choose one by its number: --gradebook-column {number}.",
    "choose_column": "Name it with --gradebook-column: {titles}.",
    "give_maximum": "If the column has another maximum, give it with --gradebook-max.",
    "name_id_column": 'If the wrong column was taken for the IDs, say so: --column "2=id" or "3=ignore".',
    "name_who_column": 'Or name the one that does: --column "2=id".',
    "name_problems": (
        "If they answered their own printed sheets, say which problem each column is instead, as in "
        '--column "Response 1=1".'
    ),
    "ignore_column": 'Leave one out: --column "{number}=ignore".',
    "use_typst": "Or use --engine typst, which needs no TeX.",
    "other_engine": "Or use --engine {engine}.",
    "force_marking": (
        "Or use --force, which puts it on the sheets and keeps every beam and code. For new rules alone, "
        "`gradekit grade --rules` is enough."
    ),
    "force_drawing": (
        "Or build into another folder with --out, or use --force, which draws anew and keeps the old key as "
        "a backup."
    ),
    "local_folder": "Choose a folder on this computer with --out, and copy the results afterwards.",
    "try_typst": "Try --engine typst.",
    "name_parts": 'Say what each is, as in --column "{column}={part}".',
    "name_unused": 'If that is wrong, say which part each is, as in --column "{number}=1a".',
    "name_sheet_column": 'Or name the one that has them: --column "3=sheet".',
    "as_gradebook": "To fill it in, give it with --gradebook.",
    "copy_exam": "For a new term, start with `gradekit copy`, which gives other beams.",
    "see_ids": "See grades.csv.",
    "see_origins": "origins.csv shows both.",
    "withdraw": "--force withdraws them.",
    "give_runtime": "Name its folder with --runtime DIR.",
    "column_form": 'Write --column "Response 3=1a".',
}
