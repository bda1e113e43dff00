"""`rcopt`, ending as soon as its input closes: on a cancel, or however the service dies."""

import os
import threading

from optimizer.cli import main


def _end_with_input() -> None:
    os.read(0, 1)
    os._exit(130)


if __name__ == "__main__":
    threading.Thread(target=_end_with_input, daemon=True).start()
    main()
