// Package checkup finds what is wrong with an installation, for doctor and the overview alike.
package checkup

// Kind says what a Finding is about. The API shows it.
type Kind string

// The kinds.
const (
	AppDamaged     Kind = "app_damaged"
	AppDown        Kind = "app_down"
	AppNoSecret    Kind = "app_no_secret"
	AppUnguarded   Kind = "app_unguarded"
	AppObserving   Kind = "app_observing"
	Locked         Kind = "locked"
	Expiring       Kind = "expiring"
	KeyExpiring    Kind = "key_expiring"
	NoSecondFactor Kind = "no_second_factor"
	Directory      Kind = "directory"
	PublicURL      Kind = "public_url"
	Authentication Kind = "authentication"
	ConfigFile     Kind = "config_file"
	Database       Kind = "database"
)

// Level says how much a Finding matters.
type Level int

// The levels.
const (
	Fine Level = iota
	Note
	Problem
)

// Finding is the result of one check.
type Finding struct {
	Kind  Kind
	Level Level
	// Message goes on from Subject and a colon. Unless all is fine, it says what to do.
	Subject, Message string
	AppID, UserID    string
}

// Unguarded is the finding for --auth-enabled=false.
func Unguarded() Finding {
	return Finding{Kind: Authentication, Level: Problem, Subject: "authentication", Message: "--auth-enabled=false lets everyone through to the apps; remove it when you can"}
}
