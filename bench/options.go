package main

import (
	"cmp"
	"errors"
	"flag"
	"fmt"
	"net"
	"net/url"
	"slices"
	"strings"
	"time"

	"github.com/stagedoor-auth/stagedoor/bench/load"
)

type options struct {
	stagedoor, baseline string
	engines, rows       []string
	rounds, connections int
	duration, idle      time.Duration
	limit               time.Duration

	// The large database. The small one shares only liveKeys with it.
	people, keys, apps, rules, events, liveKeys int
	transferMiB, socketCount, directoryPeople   int

	extraName string
	// extra has no requests unless a URL was given.
	extra    load.Job
	extraPID int
}

func parseOptions(args []string) (*options, error) {
	var names, headers []string
	for _, s := range scenarios() {
		names = append(names, s.name)
	}
	o, f := &options{}, flag.NewFlagSet("bench", flag.ExitOnError)
	f.StringVar(&o.stagedoor, "stagedoor", "bin/stagedoor", "the binary to measure")
	f.StringVar(&o.baseline, "baseline", "bin/baseline", "the binary of bench/baseline")
	engines := f.String("databases", "sqlite,postgres", "the engines to measure on")
	rows := f.String("rows", strings.Join(names, ","), "the rows to measure")
	f.IntVar(&o.rounds, "rounds", 7, "rounds of each comparison")
	f.DurationVar(&o.duration, "duration", time.Second, "each contender's turn in a round")
	f.IntVar(&o.connections, "connections", 32, "connections of the load")
	f.DurationVar(&o.idle, "idle", 8*time.Second, "the rest before idle memory is read, and again for idle CPU")
	f.DurationVar(&o.limit, "limit", 30*time.Minute, "give up after this long")
	f.IntVar(&o.people, "people", 100_000, "people in the large database")
	f.IntVar(&o.keys, "keys", 1_000_000, "keys in the large database, besides those in use")
	f.IntVar(&o.apps, "apps", 200, "apps in the large database")
	f.IntVar(&o.rules, "rules", 20, "rules of each of those apps")
	f.IntVar(&o.events, "events", 1_000_000, "audit events in the large database")
	f.IntVar(&o.liveKeys, "live-keys", 10_000, "keys that the load is spread over")
	f.IntVar(&o.transferMiB, "transfer-mib", 2048, "size of the upload and of the download")
	f.IntVar(&o.socketCount, "sockets", 5000, "WebSockets to hold open")
	f.IntVar(&o.directoryPeople, "directory-people", 10_000, "people in the directory")
	extra := f.String("extra-url", "", "another product's check, on loopback, to measure beside the check row")
	f.StringVar(&o.extraName, "extra-name", "extra URL", "its name in the table")
	f.IntVar(&o.extraPID, "extra-pid", 0, "its process, for CPU time")
	f.Func("extra-header", "a `Name: value` to send it; repeatable", func(header string) error {
		if headers = append(headers, header); !strings.Contains(header, ":") || strings.ContainsAny(header, "\r\n") {
			return errors.New("write it as in 'Cookie: session=abc'")
		}
		return nil
	})
	_ = f.Parse(args)

	o.engines, o.rows = strings.Split(*engines, ","), strings.Split(*rows, ",")
	err := errors.Join(among("databases", o.engines, "sqlite", "postgres"), among("rows", o.rows, names...))
	if min(o.rounds, o.connections, o.keys, o.apps, o.rules, o.events, o.liveKeys, o.transferMiB, o.directoryPeople) < 1 || o.duration <= 0 || o.idle <= 0 {
		err = errors.Join(err, errors.New("counts, sizes and times must be above 0"))
	}
	if min(o.people, o.socketCount) < 10 {
		err = errors.Join(err, errors.New("-people and -sockets must be 10 or more"))
	}
	if *extra != "" {
		err = errors.Join(err, o.setExtra(*extra, headers))
	}
	return o, err
}

func among(name string, given []string, known ...string) error {
	for _, value := range given {
		if !slices.Contains(known, value) {
			return fmt.Errorf("-%s: %q is not one of %s", name, value, strings.Join(known, ","))
		}
	}
	return nil
}

func (o *options) setExtra(raw string, headers []string) error {
	u, err := url.Parse(raw)
	if err != nil || u.Scheme != "http" {
		return errors.New("-extra-url: write it as in http://127.0.0.1:3000/check")
	}
	address, err := load.Loopback(net.JoinHostPort(u.Hostname(), cmp.Or(u.Port(), "80")))
	if err != nil {
		return fmt.Errorf("-extra-url: %w", err)
	}
	host := u.Host
	headers = slices.DeleteFunc(headers, func(header string) bool {
		name, value, _ := strings.Cut(header, ":")
		if strings.EqualFold(name, "Host") {
			host = strings.TrimSpace(value)
		}
		return strings.EqualFold(name, "Host")
	})
	o.extra = o.job(address, load.Request("GET", host, u.RequestURI(), "", headers...))
	return nil
}

func (o *options) job(address string, requests ...[]byte) load.Job {
	return load.Job{Address: address, Requests: requests, Connections: o.connections}
}
