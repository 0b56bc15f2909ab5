package store

// NoDatabaseError is Open's answer when there is no database, and it may not make one.
type NoDatabaseError struct{ error }
