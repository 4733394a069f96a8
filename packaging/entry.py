"""Where the stand-alone application starts."""

import sys

from yarddesign.cli import main

sys.exit(main())
