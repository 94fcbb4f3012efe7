"""Formats that labs have and toolgauge does not read, with the export to use instead."""

import re
from pathlib import Path

from toolgauge.errors import InputError
from toolgauge.files.text import first_bytes

_AS_CSV = "Save its columns as CSV, with a row of names."
_AS_TEXT = "In the program that recorded it, export it as text or CSV."
_FROM_CATMAN = "In catman, export it as 'ASCII with channel information' or as MATLAB."
_DEWESOFT = "a Dewesoft data file", "In DewesoftX, export it as text or as MATLAB."
_DIADEM = "a DIAdem or LabVIEW TDM file", "In DIAdem or LabVIEW, save it as TDMS."
_IMC = "an imc FAMOS file", "In FAMOS, export it as ASCII or as MATLAB."

_BY_START = {
    rb"TDSh": ("a TDMS index, which holds no data", "Name the .tdms file beside it."),
    rb"MATLAB 7\.3": ("a MATLAB 7.3 file", "In MATLAB, save it again with the option '-v7'."),
    rb"\x89HDF": ("an HDF5 file", _AS_CSV),
    rb"# Created by Octave": ("an Octave text file", "In Octave, save it with the option '-v7'."),
    rb"[\x91-\x98]\x13..[\0-\x20]\0": ("an HBM catman binary file", _FROM_CATMAN),
    rb"\0\0..\0{4}\x51\xed\xa7\xa0": ("a SoMat SIE file", _AS_TEXT),
    rb".{0,8}MULTI_STREAM_FILE": _DEWESOFT,
    rb"DIAEXTENDED|.{0,200}<usi:tdm": _DIADEM,
    rb"\|CF,\d|\|imc3": _IMC,
    rb"MDF {5}|UnFinMF ": ("an ASAM MDF file", "Export it as CSV or as MATLAB."),
    rb" +-1\s+58b?\s": ("a universal file (UFF 58)", "Export it as text or as MATLAB."),
    rb"\xd0\xcf\x11\xe0": (
        "an old or a locked Excel workbook",
        "Save it as .xlsx or .csv, without a password.",
    ),
    rb"PK.{28}mimetype": ("an OpenDocument file", "Save it as .xlsx or .csv."),
    rb"(?i).{0,4}<(?:!doctype html|html|\?xml)": ("a web page or an XML file", _AS_CSV),
    rb'\s*\[?\s*\{\s*"[^"]*"\s*:\s*[\[{]|\[\s*\{': ("a JSON file", _AS_CSV),
    rb"\x89PNG|\xff\xd8\xff": ("a picture", _AS_CSV),
    rb"CPY[AU]": ("an Origin project", "In Origin, export the worksheet as ASCII."),
    rb"PAR1\x15": ("a Parquet file", _AS_CSV),
    rb"\x93NUMPY": ("a NumPy array", _AS_CSV),
    rb"RIFF....WAVE": ("a WAV file, which has no units", _AS_CSV),
    rb"%PDF-": ("a PDF document", _AS_CSV),
    rb"\x1f\x8b|7z\xbc\xaf|Rar!\x1a": ("a compressed archive", "Unpack it first."),
}
_BY_SUFFIX = {
    ".dwd": ("a Kistler DynoWare file", "In DynoWare, export it as text or CSV."),
    ".zip": ("a compressed archive", "Unpack it first."),
    ".npz": ("a NumPy archive", _AS_CSV),
    ".xlsb": ("a binary Excel workbook", "Save it as .xlsx or .csv."),
    ".tdx": _DIADEM,
    ".tst": ("the settings of an HBM catman job, whose data are in a .bin file", _FROM_CATMAN),
    **dict.fromkeys((".dxd", ".dxz", ".d7d", ".d7z"), _DEWESOFT),
}
_BINARY_BY_SUFFIX = {
    ".bin": ("a binary file, perhaps of HBM catman", _FROM_CATMAN),
    **{
        suffix: (f"a binary file of {maker}", _AS_TEXT)
        for maker, suffixes in {
            "an HBM MGCplus": ".mea",
            "HBM Perception": ".pnrf",
            "DATAQ WinDaq": ".wdq .wdh",
            "a Kyowa logger": ".ks2 .ks3",
            "a Graphtec logger": ".gbd",
            "a Yokogawa recorder": ".wdf .wvf",
            "Dewetron Oxygen": ".dmd",
            "PicoScope or PicoLog": ".psdata .picolog",
        }.items()
        for suffix in suffixes.split()
    },
}
"""Text may have one of these suffixes too."""


def refuse_known_format(path: Path) -> None:
    """Raise an `InputError` that names the format, if it is one that cannot be read."""
    start = first_bytes(path, 512)
    found = [known for sign, known in _BY_START.items() if re.match(sign, start, re.DOTALL)]
    is_binary = re.search(rb"[\x01-\x08]", start) and not start.startswith((b"TDSm", b"MATLAB"))
    by_suffix = _BY_SUFFIX | (_BINARY_BY_SUFFIX if is_binary else {})
    if known := next(iter(found), by_suffix.get(path.suffix.lower())):
        raise InputError(f"it is {known[0]}", known[1], file=path)
