"""Threads, signals and forks. Each test has its own interpreter, so none can hang the rest."""

import subprocess
import sys
import textwrap

import pytest

pytestmark = pytest.mark.skipif(sys.platform == "win32", reason="it needs Unix's signals and fork")

# Far longer than any test needs, and far shorter than the work that it interrupts.
PATIENCE = 120

INTERRUPT_SOON = """
import os, signal, threading
signal.signal(signal.SIGINT, signal.default_int_handler)
threading.Timer(0.3, os.kill, (os.getpid(), signal.SIGINT)).start()
"""


def printed_by(*parts, start="import oddprimes as op, numpy as np\n"):
    script = start + "\n".join(map(textwrap.dedent, parts))
    done = subprocess.run(
        [sys.executable, "-c", script], capture_output=True, text=True, timeout=PATIENCE
    )
    assert done.returncode == 0, done.stderr
    return done.stdout.split()


@pytest.mark.parametrize(
    "call",
    [
        "op.prime_pi(2**64 - 1, threads=1)",
        "op.nth_prime(4 * 10**17, threads=1)",
        "op.count(10**18, k=2)",
        "op.count(10**18, mod=4)",
        "op.primes(10**30, 10**30 + 10**9, prove=True)",
        "op.tuplets(10**18, k=12)",
        "op.search(10**18, forms=[(2**i, 2**i - 1) for i in range(14)])",
        "op.gaps(10**18)",
        "sum(op.iter_primes())",
        "op.omega(range(2**100, 2**100 + 10**7))",
        "op.mobius(range(10**18, 10**18 + 10**9), dtype='i1')",
        "op.prime_pi(range(10**17, 10**18, 10**16))",
        "op.is_prime(range(2**100, 2**100 + 10**9))",
        "op.is_prime([2**128 - 159] * 10**7)",
        "op.is_prime(2**44497 - 1)",
        "op.factorize((2**127 - 1) * (2**128 + 51))",
    ],
)
def test_ctrl_c_stops_the_call_and_its_threads(call):
    """The signal comes from a Python thread, which runs only if the GIL is released."""
    script = f"""
        import time
        try:
            {call}
        except KeyboardInterrupt:
            print("stopped")
        busy = True
        while busy:
            before = time.process_time()
            time.sleep(0.2)
            busy = time.process_time() - before > 0.01
        print(op.count(1e9))
    """
    assert printed_by(INTERRUPT_SOON, script) == ["stopped", "50847534"]


@pytest.mark.parametrize(
    "call",
    [
        "op.count(*ends, prove=prove)",
        "op.count(*ends, mod=4, prove=prove)",
        "op.primes(*ends, mod=4, residue=1, prove=prove)",
        "list(op.iter_primes(*ends, prove=prove))",
        "op.tuplets(*ends, pattern=[0, 24], prove=prove)",
        "op.gaps(*ends, prove=prove)",
        "op.search(40, forms=[(1, 2**64)], prove=prove)",
        "op.sum_primes(*ends, prove=prove)",
    ],
)
def test_prove_proves_each_prime_and_nothing_else_does(call):
    script = f"""
        import os
        os.environ["ODDPRIMES_TRACE_PROOFS"] = "1"
        os.dup2(1, 2)
        ends = 2**64, 2**64 + 40
        for prove in (False, True):
            print(prove, flush=True)
            {call}
    """
    words = printed_by(script)
    assert words[:2] == ["False", "True"]
    assert sorted(words[3::2]) == [str(2**64 + 13), str(2**64 + 37)]


def test_an_interrupted_iterator_goes_on_where_it_was():
    script = """
        primes, seen = op.iter_primes(10**15), []
        try:
            seen.extend(primes)
        except KeyboardInterrupt:
            seen.append(next(primes))
        print(seen == op.primes(10**15, seen[-1] + 1).tolist())
    """
    assert printed_by(INTERRUPT_SOON, script) == ["True"]


def test_forked_children_and_grandchildren_work_after_their_parent():
    script = """
        import concurrent.futures, multiprocessing
        primes = op.iter_primes()
        for _ in range(100_000):
            next(primes)

        def work(generations):
            answers = [op.count(50_000), len(op.primes(50_000)), op.prime_pi(1e12)]
            answers += [len(op.primes(1e8)), op.is_prime(np.arange(10**5)).sum()]
            answers += [max(next(primes) for _ in range(100_000)) > 0]
            if generations:
                fork = multiprocessing.get_context("fork")
                with concurrent.futures.ProcessPoolExecutor(1, fork) as pool:
                    assert pool.submit(work, generations - 1).result() == answers
            return answers

        print(*work(2))
    """
    assert printed_by(script) == ["5133", "5133", "37607912018", "5761455", "9592", "True"]


@pytest.mark.skipif(sys.platform != "linux", reason="it reads /proc")
def test_work_on_the_calling_thread_starts_no_global_pool():
    script = """
        import os
        before = len(os.listdir("/proc/self/task"))
        op.count(50_001), op.primes(50_001), op.count(50_001, prove=True), op.primes(0)
        op.is_prime(np.arange(256)), op.factorize(2**128 - 1), next(op.iter_primes(2**62))
        print(len(os.listdir("/proc/self/task")) - before)
    """
    assert printed_by(script) == ["0"]


def test_python_threads_can_call_at_once():
    script = """
        from concurrent.futures import ThreadPoolExecutor
        with ThreadPoolExecutor(8) as pool:
            print(*set(pool.map(lambda i: op.count(1e8, k=2, threads=i % 3 + 1), range(24))))
    """
    assert printed_by(script) == ["440312"]


def test_threads_share_an_iterator_and_get_each_prime_once():
    script = """
        from concurrent.futures import ThreadPoolExecutor
        primes = op.iter_primes()
        with ThreadPoolExecutor(4) as pool:
            parts = list(pool.map(lambda _: [next(primes) for _ in range(200_000)], range(4)))
        print(sorted(sum(parts, [])) == op.primes(op.nth_prime(800_000) + 1).tolist())
    """
    assert printed_by(script) == ["True"]


@pytest.mark.parametrize(
    "call",
    [
        "op.is_prime(strided, threads=1)",
        "op.primes(10**5, dtype='i4')",
        "op.is_prime(Slow())",
        "op.tuplets(9, pattern=(time.sleep(1e-4) or offset for offset in (0, 2)))",
    ],
)
def test_the_interpreter_exits_cleanly_while_daemon_threads_call(call):
    script = f"""
        import threading, time
        strided = np.arange(10**6)[::2].astype("i4")[::2]

        class Slow:
            def __index__(self):
                return time.sleep(1e-4) or 7

        def work():
            while True:
                {call}

        for _ in range(3):
            threading.Thread(target=work, daemon=True).start()
        time.sleep(0.05)
        print("done")
    """
    assert [printed_by(script) for _ in range(6)] == [["done"]] * 6


@pytest.mark.skipif(sys.platform != "linux", reason="it sets the scheduler")
def test_a_child_that_is_forked_during_a_first_call_works():
    """On one core, the job runs only while the forking thread sleeps, and so is caught midway."""
    script = """
        import os, signal, threading, time, warnings
        warnings.simplefilter("ignore")
        os.sched_setaffinity(0, [min(os.sched_getaffinity(0))])

        def job():
            os.sched_setscheduler(0, os.SCHED_IDLE, os.sched_param(0))
            op.count(10**8, k=2)

        threading.Thread(target=job).start()
        children = []
        for _ in range(12):
            time.sleep(1e-4)
            if not (child := os.fork()):
                signal.alarm(60)
                os._exit(op.count(10**8, k=2) != 440_312)
            children.append(child)
            os.kill(child, signal.SIGSTOP)
        for child in children:
            os.kill(child, signal.SIGCONT)
        print(sum(os.waitpid(child, 0)[1] != 0 for child in children))
    """
    assert [printed_by(script) for _ in range(10)] == [["0"]] * 10


@pytest.mark.skipif(sys.platform != "linux", reason="it forks")
@pytest.mark.parametrize("call", ["op.count(10**8, k=2)", "op.is_prime(np.int8(7))"])
def test_a_child_that_is_forked_during_a_first_lookup_works(call):
    """The job is held inside the import that its first call makes."""
    script = f"""
        import builtins, os, signal, threading, warnings
        warnings.simplefilter("ignore")
        is_held, may_go_on, plain = threading.Event(), threading.Event(), builtins.__import__

        def holding(*arguments, **keywords):
            if threading.current_thread() is not threading.main_thread():
                is_held.set()
                may_go_on.wait()
            return plain(*arguments, **keywords)

        builtins.__import__ = holding
        threading.Thread(target=lambda: {call}).start()
        print(is_held.wait(60))
        if not (child := os.fork()):
            signal.alarm(60)
            os._exit(not {call})
        may_go_on.set()
        print(os.waitpid(child, 0)[1])
    """
    assert printed_by(script) == ["True", "0"]


@pytest.mark.skipif(sys.platform != "linux", reason="it reads /proc")
def test_pools_follow_the_affinity_and_end_before_a_fork():
    script = """
        import os, time
        cores, threads = os.sched_getaffinity(0), lambda: set(os.listdir("/proc/self/task"))
        before, made = threads(), []
        for allowed in ([min(cores)], cores, [max(cores)]):
            earlier = threads()
            os.sched_setaffinity(0, allowed)
            op.prime_pi(1e11)
            made.append(threads() - earlier)
            print(all(os.sched_getaffinity(int(thread)) == set(allowed) for thread in made[-1]))
        print(len(made[0]) == 1 and (len(cores) == 1 or len(made[2]) == 1))
        os.waitpid(os.fork() or os._exit(0), 0)
        while threads() - before:
            time.sleep(0.01)
    """
    assert printed_by(script) == ["True"] * 4


@pytest.mark.skipif(sys.platform != "linux", reason="it forks")
def test_a_child_that_a_signal_handler_forks_gets_an_error():
    script = """
        import os, signal, warnings
        warnings.simplefilter("ignore")

        def fork(*_):
            if child := os.fork():
                print(os.waitpid(child, 0)[1], flush=True)
                os._exit(0)

        signal.signal(signal.SIGALRM, fork)
        signal.setitimer(signal.ITIMER_REAL, 0.2)
        try:
            op.count(10**18, k=2)
        except RuntimeError:
            print("raised", flush=True)
            os._exit(0)
    """
    assert printed_by(script) == ["raised", "0"]


def test_an_exit_handler_can_join_a_thread_that_calls():
    """Each call would wait for seconds if the module took the interpreter to be exiting."""
    script = """
        import atexit, threading
        may_start = threading.Event()
        work = lambda: may_start.wait() and print(sum(op.is_prime([7])[0] for _ in range(200)))
        thread = threading.Thread(target=work, daemon=True)
        thread.start()
        atexit.register(lambda: may_start.set() or thread.join())
        import oddprimes as op
    """
    assert printed_by(script, start="") == ["200"]
