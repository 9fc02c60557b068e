"""`python -m kayparse`."""

from kayparse.cli import main

if __name__ == "__main__":
    main()
