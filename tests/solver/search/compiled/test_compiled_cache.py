"""Where compiled code is kept, on machines that differ from this one."""

from osa.solver.search.compiled import cache


def test_code_for_another_processor_is_kept_apart(monkeypatch):
    here = cache.fingerprint()
    monkeypatch.setattr(cache.codegen, "get_host_cpu_features", lambda: "+sse2")
    assert cache.fingerprint() != here


def test_a_folder_that_cannot_be_written_is_passed_over(tmp_path):
    (tmp_path / "file").touch()
    assert cache.first_writable([tmp_path / "file" / "under", tmp_path]).parent == tmp_path
    assert cache.first_writable([tmp_path / "file" / "under"]) is None
