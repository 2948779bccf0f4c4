import sys

from toricgf.cli._main import main

sys.exit(main())
