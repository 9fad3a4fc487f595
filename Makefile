PREFIX ?= /usr/local
GO ?= go
BIN := bin/clingcon-go
VERSION := $(shell test -e .git && git describe --tags --always --dirty 2>/dev/null)
PLATFORMS := linux/amd64 linux/arm64 darwin/amd64 darwin/arm64 windows/amd64 windows/arm64

.DEFAULT_GOAL := build
.PHONY: build register demo test test-race lint install uninstall dist clean

build:
	CGO_ENABLED=0 $(GO) build -ldflags="-X main.described=$(VERSION)" -o $(BIN) ./cmd/clingcon-go

# Registers a copy of bin/clingcon-go with MiniZinc, for this user. It outlives the clone.
register: build
	$(BIN) install --copy

demo:
	@scripts/require minizinc
	@$(MAKE) --no-print-directory register
	minizinc --solver clingcon-go examples/jobshop.mzn

# With the profile, the command's tests would compile every package a second time.
test:
	@scripts/require minizinc clingo
	$(GO) test -pgo=off -count=1 -timeout 15m ./...

test-race:
	@scripts/require gcc
	CGO_ENABLED=1 $(GO) test -race -pgo=off -count=1 -run 'TestThreadsAgree|TestTheCallersPanic' ./casp

lint:
	$(GO) vet ./...
	GO="$(GO)" scripts/lint

install: build
	install -d "$(DESTDIR)$(PREFIX)/bin"
	install -m 755 $(BIN) "$(DESTDIR)$(PREFIX)/bin/clingcon-go"
	"$(DESTDIR)$(PREFIX)/bin/clingcon-go" install --prefix "$(DESTDIR)$(PREFIX)"
	@test -n "$(DESTDIR)" || scripts/retire-demo "$(PREFIX)"

uninstall:
	"$(DESTDIR)$(PREFIX)/bin/clingcon-go" uninstall --prefix "$(DESTDIR)$(PREFIX)"
	rm "$(DESTDIR)$(PREFIX)/bin/clingcon-go"

dist:
	GO="$(GO)" scripts/dist "$(or $(VERSION),unversioned)" $(PLATFORMS)

clean:
	rm -rf bin dist

include $(wildcard mk/*.mk)
