"""The record of an exam: the files that its folder has been given, and what people have decided about them.

    sources -> papers -> whose, and on which sheet -> the answers that count -> marks
                            ^ decisions, each with what it was about

`reading` makes the record from the files, for the app and the commands alike. `deciding` changes it.
"""
