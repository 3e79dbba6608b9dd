"""Know which files of a results folder are cleanbench's, and keep only current ones in view."""

import json
import shutil
from collections.abc import Collection, Iterable, Iterator
from contextlib import suppress
from pathlib import Path

from cleanbench.errors import StudyError
from cleanbench.study.fingerprint import sample
from cleanbench.study.locking import PRIVATE
from cleanbench.writing import write_text

FINISHED = ".snakemake_timestamp"  # Snakemake puts it in each folder that a job has finished.
_SHOWN = ("tables", "figures", "cleaned", "sources", "export", "report.html")
_LITTER = (".DS_Store", "Thumbs.db", "desktop.ini")
_RETIRED = Path("work", "retired")


class Ledger:
    """The outputs that users read, by their paths below `results`, each with its files' digests.

    An output that a run may be writing has None for its files. Only the holder of the folder's
    lock may use this.
    """

    def __init__(self, results: Path, simulated: bool) -> None:
        self._results, self._simulated = results, simulated
        self._file = results / PRIVATE / "written.json"
        self._outputs: dict[str, dict[str, str] | None] = {}
        # Jobs have run here and the list is gone, so what lies at their paths is taken as theirs.
        self._adopts = not self._file.exists() and (results / "logs" / "filter").is_dir()
        if not self._file.exists():
            return
        try:
            content = json.loads(self._file.read_text(encoding="utf-8"))
            self._outputs, was_simulated = content["outputs"], content["simulated"]
        except (ValueError, KeyError, TypeError):
            raise StudyError(f"{self._file} is damaged. Delete it, and run again.") from None
        if simulated and not was_simulated and any(self._outputs.values()):
            raise StudyError(
                f"The demo would replace the study of real recordings in {results}. Name that "
                "study's config with --configfile, or add `--config results=demo`."
            )
        self.settle()

    def restore(self, wanted: Iterable[str]) -> None:
        """Bring back the cleaned recordings of a subject or pipeline that is in the study again."""
        retired = {
            n: list(_files_of(self._results / _RETIRED / n)) for n in _names(self._results, wanted)
        }
        if retired := {name: files for name, files in retired.items() if files}:
            self._outputs |= dict.fromkeys(retired)
            self._save()
            for name, files in retired.items():
                _move(files, (self._results / name).parent)
            self.settle()

    def begin(
        self,
        outputs: Collection[str],
        due: Collection[str],
        whole: bool,
        at_risk: Iterable[str] = (),
    ) -> list[Path]:
        """Take away what is out of date, so that not even a run that fails leaves it in view.

        Parameters
        ----------
        outputs : collection of str
            Every output of this run's jobs.
        due : collection of str
            Those that will be made again.
        whole : bool
            Whether `outputs` are the whole study's, so that any other is stale.
        at_risk : iterable of str
            Those that may be made again. Their job decides, and calls `clear_away`.

        Returns
        -------
        list of Path
            The files that stay although they are stale, because someone else wrote them.
        """
        names, redone = (
            set(_names(self._results, outputs)),
            list(_names(self._results, [*due, *at_risk])),
        )
        for name in redone:
            self._refuse_foreign(name)
        for name in names - self._outputs.keys() - set(redone):
            self._outputs[name] = self._found(name)
        foreign = []
        for name in sorted(self._outputs.keys() - names) if whole else ():
            foreign += self._retire(name)
        self._outputs |= dict.fromkeys(redone)
        self._save()
        clear_away(self._results, due)
        return foreign

    def settle(self) -> None:
        """Record what the last run wrote, however it ended."""
        if pending := [name for name, files in self._outputs.items() if files is None]:
            self._outputs |= {name: self._found(name) for name in pending}
            self._save()

    def _found(self, name: str) -> dict[str, str]:
        files = _files_of(self._results / name)
        return {file.relative_to(self._results).as_posix(): sample(file) for file in files}

    def _foreign(self, name: str) -> list[Path]:
        ours = self._outputs.get(name) or {}
        others = (file for file, digest in self._found(name).items() if ours.get(file) != digest)
        return [self._results / file for file in others if Path(file).name not in _LITTER]

    def _refuse_foreign(self, name: str) -> None:
        """Refuse to lose another's file. An edited copy of one of ours is only made again."""
        output = self._results / name
        is_ours = self._adopts or (name in self._outputs and not output.is_dir())
        if not is_ours and (foreign := self._foreign(name)):
            more = f" and {len(foreign) - 1} more" * (len(foreign) > 1)
            raise StudyError(
                f"The run would replace {foreign[0]}{more}, which cleanbench did not write. "
                "Move what is yours out of the way, or choose another `results`."
            )

    def _retire(self, name: str) -> list[Path]:
        foreign = self._foreign(name)
        ours = [file for file in _files_of(self._results / name) if file not in foreign]
        if name.startswith("cleaned/"):  # Their scores are costly, and last as long as they do.
            _move(ours, (self._results / _RETIRED / name).parent)
        _remove(self._results, ours)
        del self._outputs[name]
        return foreign

    def _save(self) -> None:
        self._file.parent.mkdir(parents=True, exist_ok=True)
        write_text(self._file, json.dumps({"simulated": self._simulated, "outputs": self._outputs}))


def clear_away(results: Path, outputs: Iterable[str]) -> None:
    """Delete those of `outputs` that users read."""
    for name in _names(results, outputs):
        _remove(results, list(_files_of(results / name)))


def _names(results: Path, paths: Iterable[str]) -> Iterator[str]:
    for path in map(Path, paths):
        if path.is_relative_to(results):
            below = path.relative_to(results)
            if below.parts[0] in _SHOWN:
                yield below.as_posix()


def _remove(results: Path, files: list[Path]) -> None:
    # A record or a folder's stamp goes first, so that what a kill leaves is not taken as whole.
    for file in sorted(files, key=lambda file: file.name != FINISHED and file.suffix != ".json"):
        file.unlink(missing_ok=True)
    below = {parent for file in files for parent in file.relative_to(results).parents}
    for folder in sorted(below - {Path()}, reverse=True):
        with suppress(OSError):  # It holds more.
            (results / folder).rmdir()


def _files_of(output: Path) -> Iterator[Path]:
    """Yield a folder's files, a file, or a pipeline's record after its cleaned recording."""
    if output.is_dir():
        yield from (file for file in sorted(output.rglob("*")) if not file.is_dir())
        return
    if output.suffix == ".json":
        part, count = output.with_name(f"{output.stem}_eeg.fif"), 0
        while part.exists():
            yield part
            count += 1
            part = output.with_name(f"{output.stem}_eeg-{count}.fif")
    if output.exists():
        yield output


def _move(files: list[Path], folder: Path) -> None:
    folder.mkdir(parents=True, exist_ok=True)
    for file in files:
        shutil.move(file, folder / file.name)
