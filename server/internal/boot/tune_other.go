//go:build !linux

package boot

// releaseProgramPages does nothing where there is no /proc to say which pages are unchanged.
func releaseProgramPages() {}
