"""A plug-in of pytest's that suits the command's tests to frailscan.exe under Wine."""

import pytest

# Files, tests and cases that are left out, and why. test_windows.py has Windows's own ways.
LEFT_OUT = {
    "test_limits.py": "POSIX's limits",
    "test_a_write_error_in_one_output": "POSIX's limits",
    "test_progress_on_a_terminal_and_a_clean_interrupt": "POSIX's signals",
    "test_a_file_gets_what_standard_output_would": "POSIX's /dev/fd",
    "test_a_named_pipe": "POSIX's named pipes",
    "test_links_and_permissions_are_kept": "POSIX's links and modes",
    "however_the_file_is_reached[by_link]": "POSIX's links and modes",
    "test_a_file_name_that_is_not_utf8": "every name is Unicode on Windows",
    r"test_text_that_belies_its_cpg[a\xf4\x90": "only glibc's iconv takes what is beyond Unicode",
    "test_report_browser.py": "it tests the page, which test_windows.py finds to be Linux's",
}


def pytest_collection_modifyitems(items):
    for item in items:
        for name, reason in LEFT_OUT.items():
            if name in item.nodeid:
                item.add_marker(pytest.mark.skip(reason=reason))


@pytest.hookimpl(hookwrapper=True)
def pytest_runtest_makereport(call):
    report = (yield).get_result()
    if report.failed and "it was built without ReadStat" in str(call.excinfo.value):
        report.outcome, report.longrepr = "skipped", (__file__, 0, "needs ReadStat")
