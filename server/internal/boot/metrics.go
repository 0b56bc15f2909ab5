package boot

import (
	"context"
	"net/http"

	"github.com/prometheus/client_golang/prometheus"
	"github.com/prometheus/client_golang/prometheus/collectors"
	"github.com/prometheus/client_golang/prometheus/promhttp"
)

// metricsHandler reads plain counters when it is scraped, so the request path pays one atomic add.
func (s *Server) metricsHandler() http.Handler {
	registry := prometheus.NewRegistry()
	registry.MustRegister(collectors.NewGoCollector(), collectors.NewProcessCollector(collectors.ProcessCollectorOpts{}))
	counter := func(name, help string, labels prometheus.Labels, read func(*Service) int64) {
		registry.MustRegister(prometheus.NewCounterFunc(prometheus.CounterOpts{Name: "stagedoor_" + name, Help: help, ConstLabels: labels}, func() float64 {
			if service := s.Service(); service != nil {
				return float64(read(service))
			}
			return 0
		}))
	}
	for result, read := range map[string]func(*Service) int64{
		"allowed":     func(s *Service) int64 { return s.Front.Counts.Allowed.Load() },
		"refused":     func(s *Service) int64 { return s.Front.Counts.Refused.Load() },
		"unavailable": func(s *Service) int64 { return s.Front.Counts.Unavailable.Load() },
	} {
		counter("gate_requests_total", "Requests to apps, by the gate's answer.", prometheus.Labels{"result": result}, read)
	}
	counter("upstream_errors_total", "Requests that the built-in proxy could not deliver.", nil, func(s *Service) int64 { return s.Front.Counts.UpstreamErrors.Load() })
	counter("sign_in_failures_total", "Wrong passwords, codes, keys and passkeys.", nil, func(s *Service) int64 { return s.SignIn.Failures.Load() })
	counter("database_calls_total", "Operations sent to the database.", nil, func(s *Service) int64 { return s.Store.Calls() })
	registry.MustRegister(prometheus.NewGaugeFunc(prometheus.GaugeOpts{Name: "stagedoor_database_up", Help: "1 if the database answers."}, func() float64 {
		if service := s.Service(); service != nil && service.Store.Ping(context.Background()) == nil {
			return 1
		}
		return 0
	}))
	mux := http.NewServeMux()
	mux.Handle("GET /metrics", promhttp.HandlerFor(registry, promhttp.HandlerOpts{}))
	return mux
}
