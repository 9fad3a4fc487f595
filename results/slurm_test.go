//go:build linux

package results_test

import (
	"crypto/rand"
	"fmt"
	"net"
	"os"
	"os/exec"
	"os/user"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
)

const slurmConf = `ClusterName=test
SlurmctldHost={host}(127.0.0.1)
SlurmctldPort={controller}
SlurmdPort={node}
SlurmUser={user}
SlurmdUser={user}
AuthInfo=socket={dir}/sock
CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
MpiDefault=none
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU_Memory
DefMemPerCPU=100
SchedulerParameters=batch_sched_delay=0,sched_interval=1
MaxArraySize=2
StateSaveLocation={dir}
SlurmdSpoolDir={dir}/spool
SlurmctldPidFile={dir}/slurmctld.pid
SlurmdPidFile={dir}/slurmd.pid
SlurmdParameters=config_overrides
ReturnToService=2
NodeName=n1 NodeHostname={host} NodeAddr=127.0.0.1 CPUs=2 RealMemory=4000
PartitionName=closed Nodes=n1 Default=YES State=INACTIVE
PartitionName=open Nodes=n1 State=UP
PartitionName=brief Nodes=n1 State=UP MaxTime=1
`

// startSlurm runs a private one-node cluster on the loopback interface, and points Slurm's commands at it.
func startSlurm(t *testing.T) {
	t.Helper()
	if os.Getenv("CLINGCON_SLURM") == "" {
		t.Skip("CLINGCON_SLURM is unset: `make test-slurm` runs this test")
	}
	dir, err := os.MkdirTemp("", "slurm") // short, for the socket's sake
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { os.RemoveAll(dir) })
	me, err := user.Current()
	if err != nil {
		t.Fatal(err)
	}
	host, _ := os.Hostname()
	host, _, _ = strings.Cut(host, ".")
	write(t, dir+"/spool/.keep", "")
	write(t, dir+"/key", strings.Repeat(rand.Text(), 8))
	write(t, dir+"/slurm.conf", strings.NewReplacer(
		"{dir}", dir, "{host}", host, "{user}", me.Username, "{controller}", freePort(t), "{node}", freePort(t)).Replace(slurmConf))
	for path, mode := range map[string]os.FileMode{dir: 0o755, dir + "/key": 0o600} {
		if err := os.Chmod(path, mode); err != nil {
			t.Fatal(err)
		}
	}
	t.Setenv("SLURM_CONF", dir+"/slurm.conf")
	t.Setenv("PATH", os.Getenv("PATH")+":/usr/sbin")
	daemon(t, "munged", "-F", "-f", "--key-file="+dir+"/key", "--socket="+dir+"/sock",
		"--pid-file="+dir+"/munge.pid", "--log-file="+dir+"/munge.log", "--seed-file="+dir+"/seed")
	eventually(t, "munged listens", func() bool { return exists(dir + "/sock") })
	daemon(t, "slurmctld", "-D")
	daemon(t, "slurmd", "-D", "-N", "n1")
	eventually(t, "the node is idle", func() bool { return ask("sinfo", "-h", "-p", "open", "-o", "%t") == "idle" })
}

func freePort(t *testing.T) string {
	t.Helper()
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	if err != nil {
		t.Fatal(err)
	}
	defer listener.Close()
	return fmt.Sprint(listener.Addr().(*net.TCPAddr).Port)
}

func daemon(t *testing.T, name string, args ...string) {
	t.Helper()
	log, err := os.Create(filepath.Join(t.TempDir(), name))
	if err != nil {
		t.Fatal(err)
	}
	cmd := exec.Command(name, args...)
	cmd.Stdout, cmd.Stderr = log, log
	cmd.SysProcAttr = &syscall.SysProcAttr{Pdeathsig: syscall.SIGTERM}
	if err := cmd.Start(); err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() {
		_ = cmd.Process.Signal(syscall.SIGTERM)
		_ = cmd.Wait()
		log.Close()
		if t.Failed() {
			t.Logf("%s said:\n%s", name, read(t, log.Name()))
		}
	})
}

func ask(name string, args ...string) string {
	out, _ := exec.Command(name, args...).CombinedOutput()
	return strings.TrimSpace(string(out))
}

func TestSlurm(t *testing.T) {
	startSlurm(t)
	const oddName = `it's $(touch x) "100%j" out`
	onCluster := []string{"--slurm", "--partition", "open"}

	t.Run("arrays", func(t *testing.T) {
		need(t, "minizinc", "fzn-gecode")
		suite := folder(t, map[string]string{"p/p.mzn": pick, "p/$(a).dzn": "n = 5;", "p/b c.dzn": "n = 7;", "p/d.dzn": "n = 1;"})
		out := filepath.Join(t.TempDir(), oddName)
		mustBench(t, append([]string{"run", suite, "-o", out, "-t", "1m", "-m", "1G", "-e", "gecode", "--sbatch=--comment=a race"}, onCluster...)...)
		expect(t, out, map[string]string{
			"gecode $(a)": "optimal finished 8 valid", "gecode b c": "optimal finished 11 valid", "gecode d": "unsatisfiable finished",
		})
		if got := ask("squeue", "-h", "-t", "all", "-o", "%k %m"); got != strings.TrimSpace(strings.Repeat("a race 1.50G\n", 3)) {
			t.Errorf("Slurm ran the jobs\n%s\nwant three with the comment and the memory", got)
		}
		if entries, _ := os.ReadDir(out); len(entries) != 1 {
			t.Errorf("the run folder holds %v, want only the records", entries)
		}
	})
	t.Run("rejected", func(t *testing.T) {
		mustFail(t, "sbatch failed", append(newStallingRace(t, "out").args, "--slurm")...)
	})
	t.Run("a site's ways", func(t *testing.T) {
		t.Setenv("SQUEUE_STATES", "FAILED")
		t.Setenv("SQUEUE_PARTITION", "closed")
		r := newStallingRace(t, "out")
		write(t, r.release, "")
		mustBench(t, append(append(r.args, "-m", "100M", "--sbatch=--mem-per-cpu=700M", "--max-submit", "1"), onCluster...)...)
		r.expectCalls(t, "a b c")
	})
	t.Run("can never start", func(t *testing.T) {
		t.Setenv("SCANCEL_STATE", "RUNNING")
		mustFail(t, "can never start: its reason is PartitionTimeLimit", append(newStallingRace(t, "out").args, "--slurm", "--partition", "brief")...)
		eventually(t, "the queue is empty", func() bool { return ask("squeue", "-h") == "" })
	})
	t.Run("interrupt", func(t *testing.T) {
		r := newStallingRace(t, oddName)
		args := append(append(r.args, "-j", "1"), onCluster...)
		harness := startBench(t, args...)
		r.awaitStall(t)
		_ = harness.Process.Signal(os.Interrupt)
		_ = harness.Wait()
		r.awaitSolverEnd(t)
		eventually(t, "the queue is empty", func() bool { return ask("squeue", "-h") == "" })
		write(t, r.release, "")
		mustBench(t, args...)
		r.expectCalls(t, "a b b c")
	})
	t.Run("kill", func(t *testing.T) {
		r := newStallingRace(t, "out")
		args := append(append(r.args, "-j", "1"), onCluster...)
		harness := startBench(t, args...)
		r.awaitStall(t)
		_ = harness.Process.Kill()
		_ = harness.Wait()
		mustFail(t, "resume with --slurm", r.args...)
		write(t, r.release, "")
		mustBench(t, args...)
		r.expectCalls(t, "a b c")
	})
}
