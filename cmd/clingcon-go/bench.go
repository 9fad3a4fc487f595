package main

import (
	"github.com/spf13/cobra"

	"github.com/clingcon-go/clingcon-go/results"
)

func benchCommand() *cobra.Command { return results.Command() }
