skerry_problem(skerry_sea)
