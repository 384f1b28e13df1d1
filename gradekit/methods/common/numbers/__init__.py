"""Numbers in a worked solution, written as a person would and to enough figures."""
