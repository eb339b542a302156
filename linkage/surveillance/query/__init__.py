"""How any subject is filtered, scoped, read and grouped. It knows no subject by name."""
