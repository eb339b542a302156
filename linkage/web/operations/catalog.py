"""Every operation, by its method and its path under /api/v1."""

from linkage.web.operations import casework, live, operating, people, trading
from linkage.web.operations.operation import Operation

OPERATIONS: dict[tuple[str, str], Operation] = {
    (operation.method, operation.path): operation
    for module in (live, trading, casework, operating, people)
    for operation in module.operations
}
