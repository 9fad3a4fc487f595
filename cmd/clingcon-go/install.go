package main

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"runtime"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/clingcon-go/clingcon-go/mznlib"
)

func installCommand() *cobra.Command {
	var copied bool
	cmd := registrationCommand("install", "Register this program with MiniZinc",
		func(dir, prefix string) (string, error) { return install(dir, prefix, copied) })
	cmd.Flags().BoolVar(&copied, "copy", false, "register a copy of the program, which stays when this one is moved or deleted")
	return cmd
}

func uninstallCommand() *cobra.Command {
	return registrationCommand("uninstall", "Remove what install wrote", uninstall)
}

func registrationCommand(name, summary string, act func(dir, prefix string) (string, error)) *cobra.Command {
	var prefix string
	cmd := &cobra.Command{
		Use: name, Short: summary, Args: cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error {
			dir, err := miniZincDir(prefix)
			if err != nil {
				return err
			}
			outcome, err := act(dir, prefix)
			if err != nil {
				return err
			}
			_, err = fmt.Fprintln(cmd.OutOrStdout(), outcome)
			return err
		},
	}
	cmd.Flags().StringVar(&prefix, "prefix", "", "use `DIR`/share/minizinc instead of the user's MiniZinc folder")
	return cmd
}

// miniZincDir returns the folder that holds "solvers" and the libraries.
func miniZincDir(prefix string) (string, error) {
	if prefix != "" {
		return filepath.Abs(filepath.Join(prefix, "share", "minizinc"))
	}
	if runtime.GOOS == "windows" {
		dir, err := os.UserConfigDir()
		return filepath.Join(dir, "MiniZinc"), err
	}
	home, err := os.UserHomeDir()
	return filepath.Join(home, ".minizinc"), err
}

func install(dir, prefix string, copied bool) (string, error) {
	executable, err := os.Executable()
	if err != nil {
		return "", err
	}
	if !copied && strings.Contains(executable, string(filepath.Separator)+"go-build") {
		return "", errors.New(`"go run" makes a program that does not last; build it first, with "make build"`)
	}
	config := solverConfig(executable)
	solvers := filepath.Join(dir, "solvers")
	// A prefix that holds the program can then be moved as a whole.
	if inPrefix, err := filepath.Rel(filepath.Join(dir, "..", ".."), executable); prefix != "" && err == nil && filepath.IsLocal(inPrefix) {
		config.Executable = filepath.Join("..", "..", "..", inPrefix)
	}
	if copied {
		executable, err = mznlib.InstallCopy(dir, config, executable)
	} else {
		err = mznlib.Install(dir, config)
	}
	if err != nil {
		return "", err
	}
	outcome := fmt.Sprintf("Registered %s in %s.\nTry: minizinc --solver clingcon-go model.mzn", executable, solvers)
	if prefix != "" {
		outcome += "\nIf MiniZinc does not search that folder, add it to MZN_SOLVER_PATH." + shadowNotice(dir)
	}
	return outcome, nil
}

// shadowNotice tells of a registration for the user, which MiniZinc prefers to
// one in a system folder.
func shadowNotice(dir string) string {
	own, err := miniZincDir("")
	if err != nil || own == dir {
		return ""
	}
	if _, err := os.Stat(filepath.Join(own, "solvers", "clingcon-go.msc")); err != nil {
		return ""
	}
	return "\nThe registration in " + own + " comes before those in system folders; \"clingcon-go uninstall\" removes it."
}

func solverConfig(executable string) mznlib.Config {
	config := mznlib.Config{Executable: executable, Version: strings.TrimPrefix(version(), "v")}
	defaultSettings().flags().VisitAll(func(f *pflag.Flag) {
		if f.Shorthand != "" {
			config.StdFlags = append(config.StdFlags, "-"+f.Shorthand)
			return
		}
		_, help := pflag.UnquoteUsage(f)
		config.ExtraFlags = append(config.ExtraFlags, [4]string{"--" + f.Name, help, f.Value.(flagValue).miniZincType(), f.DefValue})
		if f.Value.Type() == truthType {
			config.StdFlags = append(config.StdFlags, "--"+f.Name)
		}
	})
	// MiniZinc turns a JSON true into a bare flag, and would take the next word for
	// its value. It passes on what stdFlags lists word by word, so with the Boolean
	// flags and their values there, both forms arrive.
	config.StdFlags = append(config.StdFlags, "true", "false")
	return config
}

func uninstall(dir, prefix string) (string, error) {
	found, err := mznlib.Uninstall(dir)
	if !found {
		return "Nothing is installed in " + dir + ".", err
	}
	if share, err := os.Lstat(filepath.Dir(dir)); prefix != "" && err == nil && share.IsDir() {
		// This fails, as it should, unless the folder is empty.
		_ = os.Remove(filepath.Dir(dir))
	}
	return "Removed the solvers from " + dir + ".", err
}
