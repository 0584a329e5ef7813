"""Why a whole upload of samples, or one label file, cannot be used."""

from ocr.intake.errors import IntakeError


class NothingToImport(IntakeError):
    code = "nothing_to_import"
    wording = "The upload holds no images with labels."


class UnknownEncoding(IntakeError):
    code = "unknown_encoding"
    wording = "{file} is not in UTF-8, UTF-16 or Windows-1256 (see line {line}). Save it as UTF-8."


class SpreadsheetFile(IntakeError):
    code = "spreadsheet_file"
    wording = "{file} is a workbook. Save it as CSV UTF-8."


class MissingColumns(IntakeError):
    code = "missing_columns"
    wording = "{file} needs a header row with the columns 'file' and 'label', parted by commas, semicolons or tabs."


class BrokenTable(IntakeError):
    code = "broken_table"
    wording = "{file} has an unmatched quotation mark or an overlong cell in the row that starts on line {line}."


class BrokenXml(IntakeError):
    code = "broken_xml"
    wording = "{file} is not well-formed XML (see line {line})."


class UnsafeXml(IntakeError):
    code = "unsafe_xml"
    wording = "{file} has a DOCTYPE, which PAGE and ALTO do not use. Remove it."


class MissingArrays(IntakeError):
    code = "missing_arrays"
    wording = "{file} needs the arrays 'images' (count × height × width) and 'labels', all of the same length."


class PickledArrays(IntakeError):
    code = "pickled_arrays"
    wording = "{file} holds Python objects, which are never loaded. Save its arrays as numbers or text."
