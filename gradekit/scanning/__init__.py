"""Reading paper: pages are found by their codes and straightened, and their cells are read.

Nothing here sees an exam's answers.
"""

import os

# The cores are shared out by process already, and NumPy's own threads would only spin.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
