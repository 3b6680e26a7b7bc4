"""What a plan amounts to. Pages, command line, workbook and report all ask an `Assessment`."""
