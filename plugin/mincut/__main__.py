from mincut.cli import main

main()
