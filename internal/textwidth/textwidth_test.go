package textwidth_test

import (
	"fmt"

	"github.com/simplex/simplex/internal/textwidth"
)

func Example() {
	fmt.Println(textwidth.Of("x₁"), textwidth.Of("椅子"), textwidth.Of("cafe\u0301"))
	fmt.Printf("%q %q %q\n", textwidth.Left("椅子", 5), textwidth.Right("椅子", 5), textwidth.Left("椅子", 3))
	// Output:
	// 2 4 4
	// "椅子 " " 椅子" "椅子"
}
