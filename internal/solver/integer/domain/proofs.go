package domain

import "slices"

// A nogood says only that one choice of bounds fails. The row that proved it rules out many more, so a short one is
// also propagated, for as long as it is of use (Witzig, Berthold and Heinz, 2017).

// mostProofs is the number of such rows at which Settle forgets the half that was used longest ago.
const mostProofs = 50

// proofSet is the inequalities that follow those of the problem.
type proofSet struct {
	firstProof int
	ownUses    []int32 // by literal, how many of its uses come before those in proofs
	lastUsed   []int   // by proof, the work at which something last followed from it
}

func (d *Domain) isFullOfProofs() bool { return len(d.lastUsed) >= mostProofs }

// keepProof adds the proof that has just been analysed, if it is short and there is room.
func (d *Domain) keepProof() {
	if count := len(d.proof.terms); count > 0 && count <= 2*d.longestNogood() && !d.isFullOfProofs() {
		d.addProof(inequality{slices.Clone(d.proof.terms), d.proof.limit}, 0)
	}
}

func (d *Domain) addProof(proof inequality, lastUsed int) {
	d.rows, d.states, d.lastUsed = append(d.rows, proof), append(d.states, rowState{}), append(d.lastUsed, lastUsed)
	d.link(int32(len(d.rows) - 1))
	d.Meter.Work += 40 * len(proof.terms)
}

// noteUse notes that something has followed from inequality i.
func (d *Domain) noteUse(i int32) {
	if k := int(i) - d.firstProof; k >= 0 {
		d.lastUsed[k] = d.Meter.Work
	}
}

// forgetProofs keeps at most half of them. It is for level zero, where no change needs its reason.
func (d *Domain) forgetProofs() {
	proofs, lastUsed := slices.Clone(d.rows[d.firstProof:]), slices.Clone(d.lastUsed)
	for _, proof := range proofs {
		for _, t := range proof.terms {
			d.uses[t.literal] = d.uses[t.literal][:d.ownUses[t.literal]]
		}
	}
	d.queue, d.head = slices.DeleteFunc(d.queue[d.head:], func(i int32) bool { return int(i) >= d.firstProof }), 0
	d.rows, d.states, d.lastUsed = d.rows[:d.firstProof], d.states[:d.firstProof], d.lastUsed[:0]
	median := slices.Sorted(slices.Values(lastUsed))[len(lastUsed)/2]
	for k, proof := range proofs {
		if lastUsed[k] > median {
			d.addProof(proof, lastUsed[k])
		}
	}
}
