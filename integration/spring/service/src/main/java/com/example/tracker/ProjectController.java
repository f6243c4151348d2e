package com.example.tracker;

import jakarta.validation.Valid;
import jakarta.validation.constraints.Max;
import jakarta.validation.constraints.Min;
import jakarta.validation.constraints.NotNull;
import jakarta.validation.constraints.Pattern;
import jakarta.validation.constraints.Size;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.concurrent.atomic.AtomicLong;
import org.springframework.http.HttpStatus;
import org.springframework.web.bind.annotation.*;
import org.springframework.web.server.ResponseStatusException;

@RestController
@RequestMapping("/projects")
class ProjectController {
    record NewProject(
        @NotNull @Size(min = 3, max = 40) @Pattern(regexp = "^[a-z0-9-]*$") String name,
        @Size(max = 200) String description) {}

    record Project(long id, String name, String description) {}

    private final Map<Long, Project> projects = new ConcurrentSkipListMap<>();
    private final AtomicLong lastId = new AtomicLong();

    @GetMapping
    List<Project> listProjects(@RequestParam(defaultValue = "50") @Min(1) @Max(100) int limit) {
        return projects.values().stream().limit(limit).toList();
    }

    @PostMapping
    @ResponseStatus(HttpStatus.CREATED)
    Project createProject(@Valid @RequestBody NewProject body) {
        return save(new Project(lastId.incrementAndGet(), body.name(), body.description()));
    }

    @GetMapping("/{projectId}")
    Project getProject(@PathVariable long projectId) {
        Project project = projects.get(projectId);
        if (project == null) throw new ResponseStatusException(HttpStatus.NOT_FOUND, "No such project");
        return project;
    }

    @PutMapping("/{projectId}")
    Project replaceProject(@PathVariable long projectId, @Valid @RequestBody NewProject body) {
        return save(new Project(getProject(projectId).id(), body.name(), body.description()));
    }

    @DeleteMapping("/{projectId}")
    @ResponseStatus(HttpStatus.NO_CONTENT)
    void deleteProject(@PathVariable long projectId) {
        projects.remove(getProject(projectId).id());
    }

    @DeleteMapping
    @ResponseStatus(HttpStatus.NO_CONTENT)
    void deleteAllProjects() {
        projects.clear();
    }

    private synchronized Project save(Project project) {
        boolean isTaken = projects.values().stream()
            .anyMatch(other -> other.id() != project.id() && other.name().equals(project.name()));
        if (isTaken) throw new ResponseStatusException(HttpStatus.CONFLICT, "The name is taken");
        projects.put(project.id(), project);
        return project;
    }
}
