"""Made-up handwriting and made-up scans, for the demo, the tests and the benchmark."""
