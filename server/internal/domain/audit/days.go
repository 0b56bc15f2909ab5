package audit

import (
	"context"
	"slices"
	"time"
)

// ChartDays is how many days the charts show.
const ChartDays = 30

// Day names a date in UTC.
func Day(t time.Time) string { return t.UTC().Format(time.DateOnly) }

// Days lists the charts' days, ending with that of now.
func Days(now time.Time) []string {
	days := make([]string, ChartDays)
	for i := range days {
		days[i] = Day(now.UTC().AddDate(0, 0, i+1-ChartDays))
	}
	return days
}

// SignInDay counts one day's sign-ins.
type SignInDay struct {
	Day                 string
	Successes, Failures int64
}

// DayStore keeps the counts of past days, which are then quick to read and outlast the events.
type DayStore interface {
	CountSignIns(ctx context.Context, from, to time.Time) (SignInDay, error)
	SignInDays(ctx context.Context) ([]SignInDay, error)
	// AddSignInDays also deletes the days before the given one.
	AddSignInDays(ctx context.Context, days []SignInDay, oldest string) error
}

// SignInDays returns the counts for each of the days.
func (l *Log) SignInDays(ctx context.Context, days []string) ([]SignInDay, error) {
	// Pruning has usually done this. If it fails, the days are only counted again.
	_ = l.closeDays(ctx)
	counts, _, err := l.countDays(ctx, days)
	return counts, err
}

// countDays also returns those that had to be counted from the events.
func (l *Log) countDays(ctx context.Context, days []string) (counts, counted []SignInDay, err error) {
	stored, err := l.store.SignInDays(ctx)
	if err != nil {
		return nil, nil, err
	}
	for _, day := range days {
		if i := slices.IndexFunc(stored, func(d SignInDay) bool { return d.Day == day }); i >= 0 {
			counts = append(counts, stored[i])
			continue
		}
		from, _ := time.Parse(time.DateOnly, day)
		count, err := l.store.CountSignIns(ctx, from, from.AddDate(0, 0, 1))
		if err != nil {
			return nil, nil, err
		}
		count.Day = day
		counts, counted = append(counts, count), append(counted, count)
	}
	return counts, counted, nil
}

// closeDays leaves yesterday open for a while, for other instances' clocks.
func (l *Log) closeDays(ctx context.Context) error {
	days := Days(l.now().Add(-25 * time.Hour))
	_, counted, err := l.countDays(ctx, days)
	if len(counted) == 0 || err != nil {
		return err
	}
	return l.store.AddSignInDays(ctx, counted, days[0])
}
