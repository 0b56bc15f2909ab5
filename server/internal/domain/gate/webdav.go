package gate

import "strings"

// destinationWrites returns the writes that a WebDAV COPY or MOVE makes elsewhere than at its own path.
// Each counts as a PUT too, as that is the method by which a rule keeps a path from being written.
func (r Request) destinationWrites() (writes []Request) {
	if len(r.Destinations) == 0 {
		return nil
	}
	for _, method := range [...]string{"COPY", "MOVE"} {
		if !strings.EqualFold(r.Method, method) && !strings.EqualFold(r.Override, method) && r.Override != AnyMethod {
			continue
		}
		for _, destination := range r.Destinations {
			for _, path := range destinationPaths(destination) {
				writes = append(writes, Request{Method: method, Override: "PUT", Path: path})
			}
		}
	}
	return writes
}

// destinationPaths returns each path that a server may read in a Destination. Its host is ignored, as servers may do.
func destinationPaths(destination string) (paths []string) {
	// Some servers cut a query and a fragment off, and others keep them as part of the name.
	texts := []string{destination}
	if end := strings.IndexAny(destination, "?#"); end >= 0 {
		texts = append(texts, destination[:end])
	}
	for _, text := range texts {
		scheme, rest, found := strings.Cut(text, ":")
		if !found || strings.Contains(scheme, "/") {
			rest = text
		}
		authority, hasHost := strings.CutPrefix(rest, "//")
		if hasHost {
			_, path, _ := strings.Cut(authority, "/")
			paths = append(paths, "/"+path)
		}
		// With no scheme before it, "//admin/x" is also a path.
		if !hasHost || rest == text {
			paths = append(paths, "/"+strings.TrimPrefix(rest, "/"))
		}
	}
	return paths
}
