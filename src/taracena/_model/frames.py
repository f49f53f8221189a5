"""Our use of pandas, one thread at a time."""

import threading

# Even to build a frame, pandas swaps the process's warning filters and puts them back. Two
# threads that do so at once can leave warnings switched off.
PANDAS = threading.RLock()
