package flatzinc

import "github.com/clingcon-go/clingcon-go/model"

// tally takes variables and their weights, and then values, with the least and
// the most that the variables which take each may weigh. It makes the sums that
// MiniZinc would, which takes that a call for each variable and value.
func tally(c *Call) {
	c.sameLength(0, 1)
	c.sameLength(2, 3, 4)
	views, weights, least, most := c.Views(0), c.Ints(1), c.Views(3), c.Views(4)
	takers := make([]model.View, len(views))
	for j, value := range c.Ints(2) {
		c.d.work(c.line, len(views))
		for i, x := range views {
			switch {
			case weights[i] == 0 || !c.mayTake(x, value):
				takers[i] = model.Const(0)
			case x.Coef == 0:
				takers[i] = model.Const(1)
			default:
				takers[i] = viewOf(c.equals(x, value))
			}
		}
		compare := func(how comparison, limit model.View) {
			s := c.newSum(how)
			for i, taker := range takers {
				s.add(weights[i], taker)
			}
			s.add(-1, limit)
			s.post()
		}
		if least[j] == most[j] {
			compare(equal, most[j])
		} else {
			compare(atLeast, least[j])
			compare(atMost, most[j])
		}
	}
}
