package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"os/user"
	"path/filepath"
	"slices"
	"strconv"
	"syscall"
	"time"

	"github.com/jackc/pgx/v5"
)

// startPostgres runs a server of its own, with PostgreSQL's default settings.
func (r *run) startPostgres(ctx context.Context) error {
	bin, err := postgresFolder()
	if err != nil {
		return err
	}
	dir, err := os.MkdirTemp("", "stagedoor-bench-postgres-")
	if err != nil {
		return err
	}
	r.onExit(func() { _ = os.RemoveAll(dir) })
	owner, err := handOver(dir)
	if err != nil {
		return err
	}
	command := func(name string, args ...string) *exec.Cmd {
		cmd := exec.Command(filepath.Join(bin, name), args...)
		cmd.Dir, cmd.SysProcAttr = dir, &syscall.SysProcAttr{Credential: owner}
		return cmd
	}
	if said, err := command("initdb", "-D", "data", "-U", "bench", "--auth=trust", "--encoding=UTF8", "--no-locale", "--no-sync").CombinedOutput(); err != nil {
		return fmt.Errorf("initdb: %w\n%s", err, said)
	}
	port := freePort()
	p, err := r.start(ctx, command("postgres", "-D", "data", "-h", "127.0.0.1", "-p", port, "-k", ""), port)
	if err != nil {
		return err
	}
	r.postgres = p.address
	// The port opens before the server takes statements.
	for tries := 0; ; tries++ {
		if err = r.administer(ctx, "SELECT 1"); err == nil || tries == 600 || sleep(ctx, 50*time.Millisecond) != nil {
			return err
		}
	}
}

func (r *run) postgresURL(database string) string {
	return fmt.Sprintf("postgres://bench@%s/%s?sslmode=disable", r.postgres, database)
}

func (r *run) administer(ctx context.Context, statement string) error {
	conn, err := pgx.Connect(ctx, r.postgresURL("postgres"))
	if err != nil {
		return err
	}
	defer conn.Close(ctx)
	_, err = conn.Exec(ctx, statement)
	return err
}

func postgresFolder() (string, error) {
	found, _ := filepath.Glob("/usr/lib/postgresql/*/bin/initdb")
	if path, err := exec.LookPath("initdb"); err == nil {
		found = []string{path}
	}
	if len(found) == 0 {
		return "", errors.New("initdb is not installed; run `make tools`, or pass -databases sqlite")
	}
	path, err := filepath.EvalSymlinks(slices.Max(found))
	return filepath.Dir(path), err
}

// handOver gives the folder to another user if this is root, as whom PostgreSQL refuses to run.
func handOver(dir string) (*syscall.Credential, error) {
	if os.Geteuid() != 0 {
		return nil, nil
	}
	u, err := user.Lookup("nobody")
	if err != nil {
		return nil, err
	}
	uid, _ := strconv.ParseUint(u.Uid, 10, 32)
	gid, _ := strconv.ParseUint(u.Gid, 10, 32)
	return &syscall.Credential{Uid: uint32(uid), Gid: uint32(gid)}, os.Chown(dir, int(uid), int(gid))
}
