import os
import select
import signal
import subprocess
import sys
import tempfile
import threading
import unittest
from pathlib import Path
from unittest import mock

import softhit
from support import SMALL

# This would take minutes.
BUSY = """
import softhit
def place(problem):
    print("placing", flush=True)
    return [[] for _ in problem.capacities]
softhit.run(out="", policies={"external": place},
            set={"schemes": [{"policy": "external"}], "time.duration": 1e5, "requests.interval": 0.005})
"""


@unittest.skipUnless(os.name == "posix", "needs signals and a shell")
class Process(unittest.TestCase):
    def check_program(self, script, pattern):
        with tempfile.TemporaryDirectory() as folder:
            program = Path(folder, "softhit")
            if script:
                program.write_text("#!/bin/sh\n" + script)
                program.chmod(0o777)
            with mock.patch.dict(os.environ, SOFTHIT=str(program)):
                self.assertRaisesRegex(softhit.Error, pattern, softhit.run)
        self.assertRaises(ChildProcessError, os.waitpid, -1, os.WNOHANG)

    def test_a_missing_or_unfit_program_is_explained(self):
        self.check_program(None, "no program.*go install")
        self.check_program("exit 2", "(?s)status 2.*older.*go install")
        self.check_program("""echo '{"type": "hello", "protocol": 9, "version": "v7"}'; exec cat""",
                           f"{softhit.__version__}, speaks protocol 1.*v7, speaks protocol 9")
        self.check_program("echo nonsense; exec cat", "not of the protocol")
        self.check_program("exec cat /dev/zero", "longer than the limit")

    def test_python_notices_the_death_of_softhit(self):
        with softhit.Env(set={**SMALL, "schemes": []}) as env:
            env.reset()
            os.kill(env._child._process.pid, signal.SIGSTOP)
            os.waitpid(env._child._process.pid, os.WUNTRACED)
            threading.Timer(0.05, env._child._process.kill).start()
            self.assertRaisesRegex(softhit.Error, "has ended", env.step, None)
            env.reset()
            self.assertFalse(env.step(None)[2])

    def test_softhit_ends_with_python(self):
        for name, end in {
            "a kill": lambda python: python.kill(),
            "an interrupt": lambda python: python.send_signal(signal.SIGINT),
            "Ctrl-C": lambda python: os.killpg(python.pid, signal.SIGINT),
        }.items():
            with self.subTest(name), subprocess.Popen(
                [sys.executable, "-c", "import signal; signal.signal(2, signal.default_int_handler)" + BUSY],
                stdout=subprocess.PIPE, stderr=subprocess.PIPE, start_new_session=True,
            ) as python:
                self.assertEqual(python.stdout.readline(), b"placing\n")
                end(python)
                # Both share this pipe, so it ends when the last of them has.
                while select.select([python.stderr], [], [], 20)[0]:
                    if not os.read(python.stderr.fileno(), 1 << 16):
                        break
                else:
                    os.killpg(python.pid, signal.SIGKILL)
                    self.fail("a process was left")
