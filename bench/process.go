package main

import (
	"context"
	"fmt"
	"math/rand/v2"
	"net"
	"os"
	"os/exec"
	"strconv"
	"syscall"
	"time"

	"github.com/stagedoor-auth/stagedoor/bench/load"
)

// process is a server that the benchmark started.
type process struct {
	pid
	address string
	began   time.Time
	stop    func()
}

// freePort lies below the range that outgoing connections use, so none takes it before the server does.
func freePort() (port string) {
	for range 100 {
		port = strconv.Itoa(12000 + rand.IntN(20000))
		if l, err := net.Listen("tcp", "127.0.0.1:"+port); err == nil {
			_ = l.Close()
			break
		}
	}
	return port
}

// start returns once the port takes connections.
func (r *run) start(ctx context.Context, cmd *exec.Cmd, port string) (*process, error) {
	output, err := os.CreateTemp(r.dir, "log")
	if err != nil {
		return nil, err
	}
	defer output.Close()
	// No variable of the caller's may change a default, or lead to a real database.
	cmd.Env, cmd.Stdout, cmd.Stderr = []string{"LC_ALL=C"}, output, output
	if cmd.SysProcAttr == nil {
		cmd.SysProcAttr = &syscall.SysProcAttr{}
	}
	endWithParent(cmd.SysProcAttr)
	p, exited := &process{address: "127.0.0.1:" + port, began: time.Now()}, make(chan struct{})
	if err := cmd.Start(); err != nil {
		return nil, err
	}
	go func() {
		_ = cmd.Wait()
		close(exited)
	}()
	p.pid, p.stop = pid(cmd.Process.Pid), func() {
		_ = cmd.Process.Signal(os.Interrupt)
		defer time.AfterFunc(30*time.Second, func() { _ = cmd.Process.Kill() }).Stop()
		<-exited
	}
	r.onExit(p.stop)
	for {
		if conn, err := load.Dial(ctx, "tcp", p.address); err == nil {
			return p, conn.Close()
		}
		select {
		case <-time.After(time.Millisecond):
		case <-ctx.Done():
			return nil, ctx.Err()
		case <-exited:
			said, _ := os.ReadFile(output.Name())
			return nil, fmt.Errorf("%s stopped:\n%s", cmd.Path, said)
		}
	}
}

func (r *run) startBaseline(ctx context.Context, args ...string) (*process, error) {
	port := freePort()
	return r.start(ctx, exec.Command(r.baseline, append([]string{"-port", port}, args...)...), port)
}

// serve starts Stagedoor, with default settings but for these flags, and returns at its first answer.
func (r *run) serve(ctx context.Context, in *installation, flags ...string) (*process, error) {
	port := freePort()
	args := append([]string{"serve", "--listen", "127.0.0.1:" + port}, in.flags...)
	p, err := r.start(ctx, exec.Command(r.stagedoor, append(args, flags...)...), port)
	if err != nil {
		return nil, err
	}
	_, err = p.call(ctx, 200, "GET", "/ready", "")
	return p, err
}

func sleep(ctx context.Context, d time.Duration) error {
	select {
	case <-time.After(d):
	case <-ctx.Done():
	}
	return ctx.Err()
}
