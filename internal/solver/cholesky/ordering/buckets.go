package ordering

import "math"

// buckets is a priority queue that tells scores apart if they differ by a few percent. Among equals, the last in is
// the first out.
type buckets struct {
	// links holds a ring for each bucket. The vertices come first, and then the heads of the rings.
	links        []link
	heads, least int32
}

type link struct{ previous, next int32 }

// The bucket of a score is the exponent of one more than it, and the leading bits of the mantissa.
const (
	bucketBits  = 5
	bucketCount = 64 << bucketBits
)

func newBuckets(n int32) buckets {
	b := buckets{links: make([]link, n+bucketCount), heads: n, least: n}
	for head := n; head < n+bucketCount; head++ {
		b.links[head] = link{head, head}
	}
	return b
}

func (b *buckets) push(v int32, score float32) {
	const mantissaBits = 23
	head := b.heads + int32((math.Float32bits(1+score)-math.Float32bits(1))>>(mantissaBits-bucketBits))
	next := b.links[head].next
	b.links[v] = link{head, next}
	b.links[head].next, b.links[next].previous = v, v
	b.least = min(b.least, head)
}

func (b *buckets) remove(v int32) {
	l := b.links[v]
	b.links[l.previous].next, b.links[l.next].previous = l.next, l.previous
}

// pop removes and returns a vertex with the least score, or none.
func (b *buckets) pop() int32 {
	for b.links[b.least].next == b.least {
		if int(b.least) == len(b.links)-1 {
			return none
		}
		b.least++
	}
	v := b.links[b.least].next
	b.remove(v)
	return v
}
