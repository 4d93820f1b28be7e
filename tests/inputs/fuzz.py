"""Coverage-guided fuzzing of the readers: python -m tests.inputs.fuzz -max_total_time=60

Needs atheris. Any exception but InputError stops the run, and leaves its input in a file.
"""

import contextlib
import importlib
import sys
import tempfile
from pathlib import Path


def main():
    import atheris

    with atheris.instrument_imports(include=["dmlst.inputs"]):
        from dmlst.inputs import FORMATS, limits, read_file

        for format in FORMATS.values():
            importlib.import_module(f"dmlst.inputs.readers.{format.parser.split('.')[0]}")
    from dmlst import InputError
    from tests.inputs.samples import SAMPLES

    limits.MOST_VERTICES = 2000  # or the run spends its time on headers that claim millions
    formats = [None, *FORMATS]
    folder = Path(tempfile.mkdtemp(prefix="dmlst-fuzz-"))
    corpus = folder / "corpus"
    corpus.mkdir()
    for name, sample in SAMPLES.items():
        for choice in (0, formats.index(sample.format)):
            (corpus / f"{choice}-{name}").write_bytes(bytes([choice]) + sample.text.encode())

    def read_one(data):
        (folder / "input").write_bytes(data[1:])
        with contextlib.suppress(InputError):
            read_file(folder / "input", formats[sum(data[:1]) % len(formats)]).summary()

    atheris.Setup([*sys.argv, f"-artifact_prefix={folder}/", str(corpus)], read_one)
    atheris.Fuzz()


if __name__ == "__main__":
    main()
