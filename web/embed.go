// Package web embeds the built web app.
package web

import "embed"

// Dist holds the output of the Vite build under dist/.
//
//go:embed all:dist
var Dist embed.FS
