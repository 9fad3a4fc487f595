// Tuner sets the parameters of the portfolio by play on FlatZinc files.
//
//	go run ./casp/internal/tuner [flags] DIR
//
// DIR has a folder of .fzn files for each class. Two copies of the parameters, which
// differ in all of them at random, play on one file, and the parameters move towards the
// winner (Spall, "Multivariate Stochastic Approximation Using a Simultaneous Perturbation
// Gradient Approximation", 1992). Then the result plays the start on the classes that were
// held out. Games are judged by ticks, so the machine need not be quiet.
package main

import (
	"flag"
	"fmt"
	"log"
	"math"
	"math/rand/v2"
	"os"
	"runtime"
	"sync"

	"github.com/clingcon-go/clingcon-go/casp/internal/share"
)

var (
	games   = flag.Int("games", 1000, "games to tune by")
	checks  = flag.Int("checks", 2, "games on each file that is held out")
	ticks   = flag.Float64("ticks", 4e8, "the length of a game")
	folds   = flag.Int("folds", 4, "one class in so many is held out")
	fold    = flag.Int("fold", 0, "which of them")
	threads = flag.Int("threads", runtime.NumCPU(), "games at a time")
)

func main() {
	if flag.Parse(); flag.NArg() != 1 || *folds < 2 || *threads < 1 {
		flag.Usage()
		os.Exit(2)
	}
	training, heldOut, err := findFiles(flag.Arg(0), *folds, *fold)
	if err != nil {
		log.Fatal(err)
	}
	start := share.Tuned()
	tuned := tune(start, training)
	var mutex sync.Mutex
	var points float64
	count := *checks * len(heldOut)
	inParallel(count, func(i int) {
		score := play(heldOut[i%len(heldOut)], uint64(i), tuned, start)
		mutex.Lock()
		defer mutex.Unlock()
		points += score
	})
	fmt.Printf("%#v\ntakes %.1f%% from the start in %d games on classes that were held out\n", tuned, 100*points/float64(max(count, 1)), count)
}

func tune(start share.Parameters, files []string) share.Parameters {
	// The copies lie a factor of e^spread to each side, and a clear win moves the logarithms by rate.
	const spread, rate = 0.6, 0.06
	var mutex sync.Mutex
	names := namesOf(start)
	shift := make([]float64, len(names))
	inParallel(*games, func(i int) {
		random := rand.New(rand.NewPCG(uint64(i), uint64(*fold)))
		signs := make([]float64, len(names))
		for k := range signs {
			signs[k] = float64(2*random.IntN(2) - 1)
		}
		mutex.Lock()
		up, down := scaled(start, func(k int) float64 { return shift[k] + spread*signs[k] }), scaled(start, func(k int) float64 { return shift[k] - spread*signs[k] })
		mutex.Unlock()
		file := files[random.IntN(len(files))]
		lead := 2*play(file, random.Uint64(), up, down) - 1
		mutex.Lock()
		defer mutex.Unlock()
		for k := range shift {
			shift[k] += rate / 2 * lead * signs[k]
		}
		log.Printf("game %d on %s: %+.2f %v", i, file, lead, signs)
	})
	for k, name := range names {
		log.Printf("%s: times %.2f", name, math.Exp(shift[k]))
	}
	return scaled(start, func(k int) float64 { return shift[k] })
}

func inParallel(count int, job func(i int)) {
	next := make(chan int)
	var workers sync.WaitGroup
	for range *threads {
		workers.Go(func() {
			for i := range next {
				job(i)
			}
		})
	}
	for i := range count {
		next <- i
	}
	close(next)
	workers.Wait()
}
