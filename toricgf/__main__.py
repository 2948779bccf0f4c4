import sys

from toricgf.cli import main

sys.exit(main())
