from osa.cli import program

program()
