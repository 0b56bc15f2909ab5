package api

import (
	"encoding/json"
	"time"
)

// NullableTime is a field that can be left out, set to null or set to a time. Its zero value is left out.
type NullableTime struct {
	Set bool
	// Time is the zero time for null.
	Time time.Time
}

// IsZero tells encoding/json to leave the field out.
func (t NullableTime) IsZero() bool { return !t.Set }

// MarshalJSON implements json.Marshaler.
func (t NullableTime) MarshalJSON() ([]byte, error) {
	if t.Time.IsZero() {
		return []byte("null"), nil
	}
	return json.Marshal(t.Time)
}

// UnmarshalJSON implements json.Unmarshaler.
func (t *NullableTime) UnmarshalJSON(data []byte) error {
	*t = NullableTime{Set: true}
	if err := json.Unmarshal(data, &t.Time); err != nil || string(data) == "null" {
		return err
	}
	if t.Time.IsZero() {
		// Taking it for null would turn "long ago" into "never".
		t.Time = t.Time.Add(time.Second)
	}
	return nil
}
