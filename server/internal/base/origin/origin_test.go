package origin_test

import (
	"testing"

	"github.com/stagedoor-auth/stagedoor/server/internal/base/origin"
)

func TestNoLetterPassesForAnASCIIOne(t *testing.T) {
	// What is wanted is what a browser's URL parser gives.
	for raw, want := range map[string]string{
		"https://agent.mİxpad.test":      "https://agent.xn--mixpad-qyd.test",
		"https://agent.m%C4%B0xpad.test": "https://agent.xn--mixpad-qyd.test",
		"https://BÜCHER.test":            "https://xn--bcher-kva.test",
		"https://straße.test":            "https://xn--strae-oqa.test",
		"HTTPS://My_App.Test.:443":       "https://my_app.test",
		"http://[::FFFF:7F00:1]:81":      "http://127.0.0.1:81",
	} {
		if got, err := origin.Parse(raw); err != nil || got.String() != want {
			t.Errorf("%s: got %v, %v, want %s", raw, got, err, want)
		}
	}
	if origin.Address("wİki.test") == "wiki.test" || origin.Address("WIKI.test:80") != "wiki.test" {
		t.Error("only ASCII letters may be folded into ASCII ones")
	}
}
