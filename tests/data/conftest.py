import numpy as np

# Once glibc has freed a large block, it keeps that much memory instead of returning it to the
# system. The detector's tests would otherwise spend a fifth of their time in page faults.
np.empty(2 << 20)
