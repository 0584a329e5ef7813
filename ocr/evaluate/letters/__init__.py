"""The letter benchmark: python -m ocr.evaluate.letters DATA"""
