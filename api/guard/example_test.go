package guard_test

import (
	"fmt"
	"log"
	"net/http"
	"net/http/httptest"

	"github.com/stagedoor-auth/stagedoor/api/guard"
)

func greet(w http.ResponseWriter, r *http.Request) {
	if user, ok := guard.CurrentUser(r.Context()); ok {
		fmt.Fprintf(w, "Hello, %s", user.Username)
	} else {
		fmt.Fprint(w, "Hello, stranger")
	}
}

func Example() {
	g, err := guard.New(guard.Config{Stagedoor: "http://127.0.0.1:8080", App: "http://localhost:3000"})
	if err != nil {
		log.Fatal(err)
	}
	mux := http.NewServeMux()
	mux.Handle(guard.Path, g.Handoff())
	mux.Handle("/", g.OptionalAuth(http.HandlerFunc(greet)))
	mux.Handle("/notes/", g.RequireAuth(http.HandlerFunc(greet)))
	mux.Handle("/admin/", g.RequireRole(guard.RoleAdmin)(http.HandlerFunc(greet)))
	log.Fatal(http.ListenAndServe("127.0.0.1:3000", mux))
}

func ExampleGuard_SignInURL() {
	g, err := guard.New(guard.Config{Stagedoor: "http://127.0.0.1:8080", App: "https://notes.example.com"})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(g.SignInURL("/notes/7"))
	// Output: https://notes.example.com/_stagedoor/start?next=%2Fnotes%2F7
}

func ExampleWithUser() {
	request, reply := httptest.NewRequest(http.MethodGet, "/", nil), httptest.NewRecorder()
	greet(reply, request.WithContext(guard.WithUser(request.Context(), guard.User{Username: "ada"})))
	fmt.Println(reply.Body)
	// Output: Hello, ada
}
