package endtoend

import (
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

func contents(t *testing.T, dir string) []string {
	t.Helper()
	var paths []string
	if err := fs.WalkDir(os.DirFS(dir), ".", func(path string, _ fs.DirEntry, err error) error {
		paths = append(paths, path)
		return err
	}); err != nil {
		t.Fatal(err)
	}
	return paths[1:]
}

func mustRun(t *testing.T, home string, args ...string) string {
	t.Helper()
	o := finish(t, command(patience(t), home, args[0], args[1:]...))
	if o.status != 0 {
		t.Fatalf("%v: %+v", args, o)
	}
	return o.out
}

func write(t *testing.T, path string, content []byte) {
	t.Helper()
	if err := os.MkdirAll(filepath.Dir(path), 0o755); err != nil {
		t.Fatal(err)
	}
	if err := os.WriteFile(path, content, 0o755); err != nil {
		t.Fatal(err)
	}
}

func TestUninstallLeavesNothing(t *testing.T) {
	dir := t.TempDir()
	for _, flags := range [][]string{nil, {"--prefix", dir}} {
		for _, action := range []string{"install", "install", "uninstall", "uninstall"} {
			mustRun(t, dir, append([]string{program, action}, flags...)...)
			if left := contents(t, dir); (len(left) == 0) != (action == "uninstall") {
				t.Fatalf("%s %v leaves %v", action, flags, left)
			}
		}
	}
}

func TestOtherFilesAreKept(t *testing.T) {
	dir := t.TempDir()
	write(t, filepath.Join(dir, ".minizinc/clingcon-go/mine.mzn"), nil)
	write(t, filepath.Join(dir, ".minizinc/solvers/other.msc"), nil)
	before := contents(t, dir)
	mustRun(t, dir, program, "install")
	mustRun(t, dir, program, "uninstall")
	if after := contents(t, dir); !slices.Equal(after, before) {
		t.Errorf("got %v, want %v", after, before)
	}
	write(t, filepath.Join(dir, ".minizinc/clingcon-go/redefinitions.mzn"), nil)
	if o := finish(t, command(patience(t), dir, program, "install")); o.status == 0 || !strings.Contains(o.log, "is in the way") {
		t.Errorf("got %+v", o)
	}
}

func TestPrefixCanBeMoved(t *testing.T) {
	dir := t.TempDir()
	binary, err := os.ReadFile(program)
	if err != nil {
		t.Fatal(err)
	}
	staged, moved := filepath.Join(dir, "staged"), filepath.Join(dir, "moved")
	write(t, filepath.Join(staged, "bin/clingcon-go"), binary)
	mustRun(t, dir, filepath.Join(staged, "bin/clingcon-go"), "install", "--prefix", staged)
	if err := os.Rename(staged, moved); err != nil {
		t.Fatal(err)
	}
	cmd := command(patience(t), dir, miniZinc(t), "--solver", "clingcon-go", "../../../../examples/queens.mzn")
	cmd.Env = append(cmd.Env, "MZN_SOLVER_PATH="+filepath.Join(moved, "share/minizinc/solvers"))
	if o := finish(t, cmd); !strings.HasSuffix(o.out, separator) {
		t.Errorf("got %+v", o)
	}
}
