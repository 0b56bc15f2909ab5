package main

import "syscall"

// endWithParent stops a server even if the benchmark is killed.
func endWithParent(attributes *syscall.SysProcAttr) { attributes.Pdeathsig = syscall.SIGQUIT }
