from threadpoolctl import threadpool_limits

import graspa.methods.peers  # noqa: F401

# Tests run in parallel processes, where BLAS threads only get in each other's way.
threadpool_limits(1)
