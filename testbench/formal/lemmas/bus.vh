bus_claims bus (.*);
