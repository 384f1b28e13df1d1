"""Working an answer out again from the student's own earlier answers.

A beam is linear, so each route carries only the errors: the loads never appear.
"""
