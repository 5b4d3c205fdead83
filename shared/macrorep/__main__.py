import sys

from macrorep._cli import main

if __name__ == "__main__":
    sys.exit(main())
