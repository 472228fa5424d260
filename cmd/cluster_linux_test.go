package cmd

import (
	"fmt"
	"net"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/softhit-sim/softhit/internal/testenv"
)

const slurmConf = `ClusterName=test
SlurmctldHost={host}(127.0.0.1)
SlurmctldPort={control}
SlurmdPort={node}
CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
SlurmUser=root
AuthType=auth/munge
AuthInfo=socket={dir}/munge.sock
StateSaveLocation={dir}/state
SlurmdSpoolDir={dir}/spool
SlurmctldPidFile={dir}/slurmctld.pid
SlurmdPidFile={dir}/slurmd.pid
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
JobAcctGatherType=jobacct_gather/none
MpiDefault=none
MailProg=/bin/true
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SchedulerParameters=batch_sched_delay=0,sched_interval=1
SlurmdParameters=config_overrides
ReturnToService=2
NodeName={host} NodeAddr=127.0.0.1 CPUs=4 State=UNKNOWN
PartitionName=main Nodes=ALL Default=YES State=UP
`

func freePorts(t *testing.T) (ports [2]string) {
	for i := range ports {
		listener, err := net.Listen("tcp", "127.0.0.1:0")
		must(t, err)
		defer listener.Close()
		ports[i] = fmt.Sprint(listener.Addr().(*net.TCPAddr).Port)
	}
	return ports
}

// daemon runs a program until the test ends, and shows its output if that fails.
func daemon(t *testing.T, dir, name string, args ...string) {
	log, err := os.Create(filepath.Join(dir, name+".log"))
	must(t, err)
	defer log.Close()
	c := exec.CommandContext(t.Context(), testenv.Program(t, name), args...)
	c.Stdout, c.Stderr, c.WaitDelay = log, log, 5*time.Second
	c.Cancel = func() error { return c.Process.Signal(syscall.SIGTERM) }
	c.SysProcAttr = &syscall.SysProcAttr{Pdeathsig: syscall.SIGTERM}
	must(t, c.Start())
	t.Cleanup(func() {
		c.Wait()
		if said, _ := os.ReadFile(log.Name()); t.Failed() {
			t.Logf("%s:\n%s", name, said)
		}
	})
}

func await(t *testing.T, what string, ready func() bool) {
	for deadline := time.Now().Add(time.Minute); !ready(); time.Sleep(100 * time.Millisecond) {
		if time.Now().After(deadline) {
			t.Fatal("gave up waiting for ", what)
		}
	}
}

// startSlurm starts a cluster of one node that listens on loopback only.
func startSlurm(t *testing.T) {
	host, err := os.Hostname()
	must(t, err)
	// Slurm binds to the address of the host's name.
	if hosts, _ := os.ReadFile("/etc/hosts"); os.Geteuid() != 0 || addressIn(string(hosts), host) != "127.0.0.1" {
		testenv.Missing(t, "root, and a host name that /etc/hosts maps to 127.0.0.1")
	}
	host, _, _ = strings.Cut(host, ".")
	for _, name := range []string{"munged", "slurmctld", "slurmd", "sbatch", "sinfo"} {
		testenv.Program(t, name)
	}
	dir, err := os.MkdirTemp("/tmp", "slurm") // munge wants a short path that all can enter
	must(t, err)
	t.Cleanup(func() { os.RemoveAll(dir) })
	must(t, os.Chmod(dir, 0o755))
	must(t, os.Mkdir(dir+"/state", 0o755))
	must(t, os.Mkdir(dir+"/spool", 0o755))
	ports := freePorts(t)
	conf := strings.NewReplacer("{host}", host, "{dir}", dir, "{control}", ports[0], "{node}", ports[1]).Replace(slurmConf)
	must(t, os.WriteFile(dir+"/slurm.conf", []byte(conf), 0o644))
	t.Setenv("SLURM_CONF", dir+"/slurm.conf")

	must(t, exec.Command(testenv.Program(t, "mungekey"), "--create", "--keyfile="+dir+"/munge.key").Run())
	daemon(t, dir, "munged", "-F", "--key-file="+dir+"/munge.key", "--socket="+dir+"/munge.sock",
		"--pid-file="+dir+"/munged.pid", "--seed-file="+dir+"/munged.seed")
	await(t, "munge", func() bool { _, err := os.Stat(dir + "/munge.sock"); return err == nil })
	daemon(t, dir, "slurmctld", "-D")
	daemon(t, dir, "slurmd", "-D", "-N", host)
	await(t, "an idle node", func() bool {
		state, _ := exec.Command("sinfo", "--noheader", "--format=%t").Output()
		return string(state) == "idle\n"
	})
}

func addressIn(hosts, name string) string {
	for line := range strings.Lines(hosts) {
		line, _, _ = strings.Cut(line, "#")
		for i, field := range strings.Fields(line) {
			if i > 0 && field == name {
				return strings.Fields(line)[0]
			}
		}
	}
	return ""
}

// ranInBackground runs the test in a process of its own, where it returns false. Slurm's tests
// mostly wait, but cannot be parallel, since they set the folder and the environment. This
// file's name comes first, so that they wait while the package's other tests work.
func ranInBackground(t *testing.T) bool {
	const inBackground = "SOFTHIT_TEST_IN_BACKGROUND"
	if testing.Short() {
		t.Skip("Slurm takes some seconds")
	} else if os.Getenv(inBackground) != "" {
		return false
	}
	var said strings.Builder
	c := program(t, "-test.v", "-test.run=^"+t.Name()+"$", "-test.timeout=8m")
	c.Env, c.Stdout, c.Stderr = append(os.Environ(), inBackground+"=1"), &said, &said
	must(t, c.Start())
	t.Parallel()
	if err := c.Wait(); err != nil {
		t.Errorf("%v:\n%s", err, &said)
	} else if !strings.Contains(said.String(), "--- PASS: "+t.Name()) {
		t.Skip(&said)
	}
	return true
}

func TestASweepOnSlurmGivesTheSameBytes(t *testing.T) {
	if ranInBackground(t) {
		return
	}
	startSlurm(t)
	workIn(t, `sweep = { "cells.capacity" = [1, 2, 3] }`)
	const awkward = `it's a "100%a" $HOME; *`
	must(t, os.WriteFile(awkward+".csv", []byte("x,y\n300,300\n600,500\n"), 0o666))
	scenario := []string{"tiny.toml", "--set", "cells.file=" + awkward + ".csv", "--detail", "all", "--no-report", "--out"}
	table := succeed(t, append(append([]string{"run"}, scenario...), "here")...)

	t.Setenv(asProgram, "1") // the jobs run a copy of this binary
	slurm := append([]string{"slurm", "--tasks", "3"}, scenario...)
	backslashed := awkward + `\n`
	succeed(t, append(slurm, backslashed, "--workers", "1")...)
	if said := succeed(t, append(slurm, awkward, "--wait", "--", "--comment", "two words")...); !strings.Contains(said, table) {
		t.Errorf("--wait printed\n%s\nwant\n%s", said, table)
	}
	await(t, "an empty queue", func() bool {
		jobs, err := exec.Command("squeue", "--noheader").Output()
		return err == nil && len(jobs) == 0
	})
	for _, out := range []string{awkward, backslashed} {
		if tablesIn(t, out) != tablesIn(t, "here") {
			t.Errorf("%s: the tables differ", out)
		}
		if log, err := os.ReadFile(out + "/slurm/1/task-2.log"); !strings.Contains(string(log), "Shard 2/3 has 2 runs") {
			t.Errorf("the log: %v: %s", err, log)
		}
	}
}

func TestRefusedCancelledAndOverlappingSubmissionsOnSlurm(t *testing.T) {
	if ranInBackground(t) {
		return
	}
	startSlurm(t)
	workIn(t, "")
	t.Setenv(asProgram, "1")
	checkRefusal(t, "partition", "--", "-p", "nope")
	checkRefusal(t, "MaxArraySize", "--set", "replications=1500", "--tasks", "1500")

	queued := func() []string {
		ids, _ := exec.Command("squeue", "--noheader", "--format=%F").Output()
		return strings.Fields(string(ids))
	}
	// held submits with --wait, and returns once both jobs are in the queue.
	held := func(more ...string) (result chan string) {
		result = make(chan string, 1)
		go func() {
			status, said := submit(t, append(more, "--wait", "--", "--hold")...)
			result <- fmt.Sprint("status ", status, "\n", said)
		}()
		await(t, "two jobs", func() bool { return len(queued()) == 2 })
		return result
	}
	cancelled := held()
	must(t, exec.Command("scancel", queued()...).Run())
	if said := <-cancelled; !strings.HasPrefix(said, "status 1") {
		t.Errorf("cancelled jobs: %s", said)
	}

	first := held("--set", "cells.capacity=1")
	jobs := queued()
	_, second := submit(t, "--set", "cells.capacity=30", "--wait")
	must(t, exec.Command("scontrol", "release", strings.Join(jobs, ",")).Run())
	for capacity, said := range map[string]string{"1": <-first, "30": second} {
		if want := succeed(t, "run", "tiny.toml", "--set", "cells.capacity="+capacity, "--no-report", "--out", "alone"); !strings.Contains(said, want) {
			t.Errorf("capacity %s:\n%s\nwant\n%s", capacity, said, want)
		}
	}
}
