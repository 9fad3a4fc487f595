package race

import "testing"

func TestWithoutPath(t *testing.T) {
	for text, want := range map[string]string{
		"/home/me/suite/model.mzn:3.1-4: bad": "model.mzn:3.1-4: bad",
		"cannot open '/tmp/a/b.fzn' (/opt/x)": "cannot open 'b.fzn' (x)",
		`--config=C:\Users\me\fast.ini`:       "--config=fast.ini",
		"-I/usr/share/lib":                    "-Ilib",
		`x / y, a/b and p /\ q`:               `x / y, a/b and p /\ q`,
	} {
		if got := withoutPath(text); got != want {
			t.Errorf("%s: got %s, want %s", text, got, want)
		}
	}
}
